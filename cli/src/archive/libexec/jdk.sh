#!/usr/bin/env bash
# Finds a JDK and starts Kula on it. The checkout's launcher and the archive's both source this.

readonly OLDEST_JDK=21

fail() {
  echo "kula: $*" >&2
  exit 1
}

# Takes the JDK in this folder if it is new enough. Its release file says so far sooner than "java -version".
try_jdk() {
  local pattern='JAVA_VERSION="([0-9]+)'
  [[ -x $1/bin/javac && -r $1/release && $(<"$1/release") =~ $pattern ]] || return 1
  ((BASH_REMATCH[1] >= OLDEST_JDK)) || return 1
  jdk=$1
  jdk_version=${BASH_REMATCH[1]}
}

find_jdk() {
  local java home
  try_jdk "${JAVA_HOME:-/nonexistent}" && return
  if java=$(command -v java) && java=$(readlink -f "$java" 2>/dev/null); then
    try_jdk "${java%/bin/java}" && return
  fi
  for home in /usr/lib/jvm/* /usr/lib64/jvm/* /usr/java/* /opt/java/* /opt/*jdk* ~/.sdkman/candidates/java/* \
    ~/.jdks/* ~/.asdf/installs/java/* ~/.local/share/mise/installs/java/* \
    {~,}/Library/Java/JavaVirtualMachines/*/Contents/Home \
    {/opt/homebrew,/usr/local}/opt/openjdk*/libexec/openjdk.jdk/Contents/Home; do
    try_jdk "$home" && return
  done
  # A version manager may put a shim on the PATH, which only running it sees through.
  home=$(java -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java\.home = //p') || true
  try_jdk "${home:-/nonexistent}" ||
    fail "no JDK $OLDEST_JDK or newer was found; install one, or set JAVA_HOME to its folder"
}

# Sets jdk, and jvm to the options that it needs.
choose_jvm() {
  find_jdk
  jvm=(--enable-native-access=ALL-UNNAMED)
  # Netty uses sun.misc.Unsafe, which newer JVMs warn of at every start.
  ((jdk_version < 23)) || jvm+=(--sun-misc-unsafe-memory-access=allow)
}

# Takes the class path, then the command line.
run_kula() {
  local user_options
  if [[ -t 2 ]]; then jvm+=(-Dkula.stderr=terminal); else jvm+=(-Dkula.stderr=other); fi
  # A daemon that is out of memory may look alive while it guards nothing. Exiting lets a supervisor start it again.
  case " ${*:2} " in
    *" agent "* | *" watch "* | *" rescue "*) jvm+=(-XX:+ExitOnOutOfMemoryError -XX:+DisplayVMOutputToStderr) ;;
  esac
  read -r -d '' -a user_options <<<"${KULA_JAVA_OPTS:-}" || true
  exec "$jdk/bin/java" "${jvm[@]}" ${user_options[@]+"${user_options[@]}"} -cp "$1" dev.kula.cli.Kula "${@:2}"
}
