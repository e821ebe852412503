<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.kula</groupId>
    <artifactId>kula</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>kula-testnodes</artifactId>
  <description>Proxies that make anvil behave as other nodes do, for tests only</description>

  <properties>
    <imports.first>protocol</imports.first>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.kula</groupId>
      <artifactId>kula-protocol</artifactId>
    </dependency>
  </dependencies>
</project>
