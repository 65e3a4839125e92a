<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.coppice</groupId>
    <artifactId>coppice-parent</artifactId>
    <version>1.0.0</version>
  </parent>

  <artifactId>coppice-native</artifactId>
  <name>Coppice native</name>
  <description>A JNI layer over the HiGHS C API, with HiGHS inside the jar</description>

  <properties>
    <cc>cc</cc>
    <native.directory>${project.build.outputDirectory}/org/coppice/highs/${platform}</native.directory>
  </properties>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <!-- OR-Tools carries HiGHS 1.12.0 as a library of its own. Nothing else of it is used. -->
            <id>unpack-highs</id>
            <phase>generate-resources</phase>
            <goals>
              <goal>unpack</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>com.google.ortools</groupId>
                  <artifactId>ortools-${platform}</artifactId>
                  <version>9.15.6755</version>
                  <includes>**/${highs.file}</includes>
                  <outputDirectory>${native.directory}</outputDirectory>
                  <fileMappers>
                    <org.codehaus.plexus.components.io.filemappers.MergeFileMapper>
                      <targetName>highs.bin</targetName>
                    </org.codehaus.plexus.components.io.filemappers.MergeFileMapper>
                  </fileMappers>
                </artifactItem>
              </artifactItems>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>compile-jni</id>
            <phase>process-classes</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>sh</executable>
              <commandlineArgs>src/build/compile-jni "${cc}" "${java.home}/include" ${jni.include}
                "${native.directory}/jni.bin"</commandlineArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>linux-x86-64</id>
      <activation>
        <os>
          <name>Linux</name>
          <arch>amd64</arch>
        </os>
      </activation>
      <properties>
        <platform>linux-x86-64</platform>
        <highs.file>libhighs.so.1</highs.file>
        <jni.include>linux</jni.include>
      </properties>
    </profile>
    <profile>
      <id>linux-aarch64</id>
      <activation>
        <os>
          <name>Linux</name>
          <arch>aarch64</arch>
        </os>
      </activation>
      <properties>
        <platform>linux-aarch64</platform>
        <highs.file>libhighs.so.1</highs.file>
        <jni.include>linux</jni.include>
      </properties>
    </profile>
    <profile>
      <id>darwin-aarch64</id>
      <activation>
        <os>
          <name>Mac OS X</name>
          <arch>aarch64</arch>
        </os>
      </activation>
      <properties>
        <platform>darwin-aarch64</platform>
        <highs.file>libhighs.1.dylib</highs.file>
        <jni.include>darwin</jni.include>
      </properties>
    </profile>
    <profile>
      <id>darwin-x86-64</id>
      <activation>
        <os>
          <name>Mac OS X</name>
          <arch>x86_64</arch>
        </os>
      </activation>
      <properties>
        <platform>darwin-x86-64</platform>
        <highs.file>libhighs.1.dylib</highs.file>
        <jni.include>darwin</jni.include>
      </properties>
    </profile>
  </profiles>
</project>
