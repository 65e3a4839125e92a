<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.coppice</groupId>
    <artifactId>coppice-parent</artifactId>
    <version>1.2.0</version>
  </parent>

  <artifactId>coppice-solver-core</artifactId>
  <name>Coppice solver core</name>
  <description>Stochastic programs, their file formats and the deterministic equivalent</description>

  <dependencies>
    <dependency>
      <groupId>org.coppice</groupId>
      <artifactId>coppice-native</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.guava</groupId>
      <artifactId>guava</artifactId>
    </dependency>
    <dependency>
      <groupId>it.unimi.dsi</groupId>
      <artifactId>fastutil-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-statistics-distribution</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-rng-simple</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-rng-sampling</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.dataformat</groupId>
      <artifactId>jackson-dataformat-csv</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <!-- Fuzzes the readers once the tests are compiled. See docs/developing.md. -->
      <id>fuzz</id>
      <properties>
        <fuzz.seconds>90</fuzz.seconds>
        <fuzz.arguments>-Xmx512m "-Dcoppice.root=${coppice.root}" -classpath %classpath com.code_intelligence.jazzer.Jazzer --instrumentation_includes=org.coppice.** -max_total_time=${fuzz.seconds} -timeout=20</fuzz.arguments>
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
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <classpathScope>test</classpathScope>
              <workingDirectory>${project.build.directory}</workingDirectory>
            </configuration>
            <executions>
              <execution>
                <id>fuzz-smps</id>
                <phase>process-test-classes</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>${fuzz.arguments} --target_class=org.coppice.io.fuzz.SmpsFuzzer test-classes/fuzz/smps</commandlineArgs>
                </configuration>
              </execution>
              <execution>
                <id>fuzz-sof</id>
                <phase>process-test-classes</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <commandlineArgs>${fuzz.arguments} --target_class=org.coppice.io.fuzz.SofFuzzer test-classes/fuzz/sof</commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
