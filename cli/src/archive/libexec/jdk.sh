#!/usr/bin/env bash
# Finds a JDK and starts Kula on it. The checkout's launcher and the archive's both source this.

readonly OLDEST_JDK=21
# The launcher that sources this sets root to the folder that holds the examples.
declare root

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

# The first word of a command line that is no option.
find_command() {
  for command in "$@"; do [[ $command == -* ]] || return 0; done
  command=''
}

# Runs the usual commands once, and archives the classes that they load. An empty archive records a failure, which costs
# only speed. Resolved constants (@cp) are left out, since with them the JVM refuses picocli's old classes.
archive_classes() {
  local next=$2.$$ java=("$jdk/bin/java" "${jvm[@]}" -XX:TieredStopAtLevel=1 -cp "$1")
  if ! { mkdir "$next" &&
    "${java[@]}" "-XX:DumpLoadedClassList=$next/all" dev.kula.cli.ClassArchiveWarmup "$next" "$root/examples" &&
    sed '/^@cp/d' "$next/all" >"$next/list" &&
    "${java[@]}" -Xshare:dump "-XX:SharedClassListFile=$next/list" "-XX:SharedArchiveFile=$next/archive" &&
    mv -f "$next/archive" "$2"; }; then
    rm -f "$2" && : >"$2"
  fi
  rm -rf "$next"
}

# Has the JVM map its classes from an archive, which is made on first use. Takes the class path, the start of the
# archive's name, a file that changes with the class path, and then the command line.
use_class_archive() {
  local command archive=$2${jdk//[^[:alnum:]]/-}.jsa
  find_command "${@:4}"
  # Bouncy Castle's jar is signed. On the class path, every start would check that, and no archive could hold its classes.
  [[ ! :$1: =~ :([^:]*bcprov-[^:/]*\.jar): ]] || jvm+=("-Xbootclasspath/a:${BASH_REMATCH[1]}")
  if [[ ! $archive -nt $3 || $archive -ot $jdk/release ]]; then
    case $command in
      # These may have a deadline to meet, so they never wait for an archive.
      agent | watch | rescue | coordinator) return 0 ;;
    esac
    mkdir -p "${archive%/*}" 2>/dev/null && [[ -w ${archive%/*} ]] || return 0
    # The user's own settings must not reach the trial commands, one of which signs an offer.
    (unset "${!KULA_@}" && archive_classes "$1" "$archive") </dev/null >"$archive.log" 2>&1 || true
  fi
  # The JVM ignores an archive that does not suit it, but would say so on standard output.
  [[ ! -s $archive ]] || jvm+=("-XX:SharedArchiveFile=$archive" -Xlog:disable)
}

# Takes the class path, then the command line.
run_kula() {
  local command user_options two_seconds_at_most=' --time-limit[ =]([0-9]{1,3}ms|[01](\.[0-9]+)?s|2s) '
  find_command "${@:2}"
  case $command in
    # These end before the optimising compiler can repay its work.
    '' | wallet | offer | inspect | history | book | quote | asset | join | deploy | doctor) jvm+=(-XX:TieredStopAtLevel=1 -XX:-UsePerfData) ;;
    match) [[ ! " $* " =~ $two_seconds_at_most ]] || jvm+=(-XX:TieredStopAtLevel=1) ;;
  esac
  if [[ -t 2 ]]; then jvm+=(-Dkula.stderr=terminal); else jvm+=(-Dkula.stderr=other); fi
  # A daemon that is out of memory may look alive while it guards nothing. Exiting lets a supervisor start it again.
  case $command in
    agent | trade | watch | rescue) jvm+=(-XX:+ExitOnOutOfMemoryError -XX:+DisplayVMOutputToStderr) ;;
  esac
  read -r -d '' -a user_options <<<"${KULA_JAVA_OPTS:-}" || true
  exec "$jdk/bin/java" "${jvm[@]}" ${user_options[@]+"${user_options[@]}"} -cp "$1" dev.kula.cli.Kula "${@:2}"
}
