<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.coppice</groupId>
    <artifactId>coppice-parent</artifactId>
    <version>1.2.0</version>
  </parent>

  <artifactId>coppice-decomposition</artifactId>
  <name>Coppice decomposition</name>
  <description>Nested Benders decomposition, policies and statistics</description>

  <properties>
    <!-- The property tests use one core each. -->
    <forkCount>2</forkCount>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.coppice</groupId>
      <artifactId>coppice-solver-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.coppice</groupId>
      <artifactId>coppice-checker</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
