<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.coppice</groupId>
    <artifactId>coppice-parent</artifactId>
    <version>1.2.0</version>
  </parent>

  <artifactId>coppice-flow-control</artifactId>
  <name>Coppice flow control</name>
  <description>Workshops with unreliable machines: production rates, hedging points and policies</description>

  <dependencies>
    <dependency>
      <groupId>org.coppice</groupId>
      <artifactId>coppice-decomposition</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
    </dependency>
    <!-- Unlike Jackson's TOML reader, it tells on which line each key stands. -->
    <dependency>
      <groupId>org.tomlj</groupId>
      <artifactId>tomlj</artifactId>
      <version>2.2.0</version>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <!-- Fuzzes the workshop reader for a bounded time. -->
      <id>fuzz</id>
      <properties>
        <fuzz.seconds>90</fuzz.seconds>
      </properties>
      <dependencies>
        <dependency>
          <groupId>com.code-intelligence</groupId>
          <artifactId>jazzer</artifactId>
          <version>0.30.0</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>fuzz-workshop</id>
                <phase>process-test-classes</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${java.home}/bin/java</executable>
                  <classpathScope>test</classpathScope>
                  <workingDirectory>${project.build.directory}</workingDirectory>
                  <!-- New inputs go to the first folder, and the second gives the seeds. -->
                  <commandlineArgs>-Xmx512m -classpath %classpath com.code_intelligence.jazzer.Jazzer --instrumentation_includes=org.coppice.** -max_total_time=${fuzz.seconds} -timeout=20 --target_class=org.coppice.flowcontrol.WorkshopFuzzer test-classes/fuzz/workshop "${coppice.root}/test-data/workshops"</commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
