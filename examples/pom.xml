<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.coppice</groupId>
    <artifactId>coppice-parent</artifactId>
    <version>1.2.0</version>
  </parent>

  <artifactId>coppice-examples</artifactId>
  <name>Coppice examples</name>
  <description>Small programs that show the API</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <maven.source.skip>true</maven.source.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.coppice</groupId>
      <artifactId>coppice-benchmarks</artifactId>
    </dependency>
    <dependency>
      <groupId>org.coppice</groupId>
      <artifactId>coppice-decomposition</artifactId>
    </dependency>
    <dependency>
      <groupId>org.coppice</groupId>
      <artifactId>coppice-fitting</artifactId>
    </dependency>
  </dependencies>
</project>
