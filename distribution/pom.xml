<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.coppice</groupId>
    <artifactId>coppice-parent</artifactId>
    <version>1.2.0</version>
  </parent>

  <artifactId>coppice-distribution</artifactId>
  <packaging>pom</packaging>
  <name>Coppice distribution</name>
  <description>The archive: launchers, jars, manual and Javadoc</description>

  <properties>
    <maven.install.skip>true</maven.install.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.coppice</groupId>
      <artifactId>coppice-benchmarks</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <id>distribution</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <!-- Given modules, Javadoc covers only the packages that they export to everyone. -->
                <id>javadoc</id>
                <phase>package</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${java.home}/bin/javadoc</executable>
                  <arguments>
                    <argument>-J-XX:TieredStopAtLevel=1</argument>
                    <argument>-quiet</argument>
                    <argument>-Xdoclint:none</argument>
                    <argument>-encoding</argument>
                    <argument>UTF-8</argument>
                    <argument>-notimestamp</argument>
                    <argument>-doctitle</argument>
                    <argument>Coppice ${project.version}</argument>
                    <argument>-d</argument>
                    <argument>${project.build.directory}/javadoc</argument>
                    <argument>--module-path</argument>
                    <modulepath/>
                    <argument>--module-source-path=org.coppice.core=${coppice.root}/solver-core/src/main/java</argument>
                    <argument>--module-source-path=org.coppice.checker=${coppice.root}/checker/src/main/java</argument>
                    <argument>--module-source-path=org.coppice.decomposition=${coppice.root}/decomposition/src/main/java</argument>
                    <argument>--module-source-path=org.coppice.fit=${coppice.root}/fitting/src/main/java</argument>
                    <argument>--module-source-path=org.coppice.flowcontrol=${coppice.root}/flow-control/src/main/java</argument>
                    <argument>--module-source-path=org.coppice.benchmarks=${coppice.root}/benchmarks/src/main/java</argument>
                    <argument>--module=org.coppice.core,org.coppice.checker,org.coppice.decomposition,org.coppice.fit,org.coppice.flowcontrol,org.coppice.benchmarks</argument>
                  </arguments>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-assembly-plugin</artifactId>
            <version>3.8.0</version>
            <executions>
              <execution>
                <phase>package</phase>
                <goals>
                  <goal>single</goal>
                </goals>
                <configuration>
                  <descriptors>
                    <descriptor>src/assembly.xml</descriptor>
                  </descriptors>
                  <finalName>coppice-${project.version}</finalName>
                  <appendAssemblyId>false</appendAssemblyId>
                  <attach>false</attach>
                  <tarLongFileMode>posix</tarLongFileMode>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
