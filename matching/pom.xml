<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.kula</groupId>
    <artifactId>kula</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>kula-matching</artifactId>
  <description>Market in, swaps out</description>

  <profiles>
    <!-- Fails if code written for the release's dev.kula.matching would no longer compile or link. -->
    <profile>
      <id>compatibility</id>
      <activation>
        <property>
          <name>kula.released</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>com.github.siom79.japicmp</groupId>
            <artifactId>japicmp-maven-plugin</artifactId>
            <version>0.27.0</version>
            <executions>
              <execution>
                <phase>verify</phase>
                <goals>
                  <goal>cmp</goal>
                </goals>
                <configuration>
                  <oldVersion>
                    <file>
                      <path>${kula.released}/target/launcher/jars/matching.jar</path>
                    </file>
                  </oldVersion>
                  <parameter>
                    <includes>
                      <include>dev.kula.matching</include>
                    </includes>
                    <!-- The packages below it are public only so that they can reach each other. -->
                    <includeExclusively>true</includeExclusively>
                    <ignoreMissingOldVersion>false</ignoreMissingOldVersion>
                    <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
                    <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
                  </parameter>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
