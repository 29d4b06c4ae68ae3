<?xml version="1.0" encoding="UTF-8"?>
<!-- A Quarkus application that has its settings in application.properties. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.corgi.it</groupId>
  <artifactId>quarkus</artifactId>
  <version>1</version>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>17</maven.compiler.release>
    <drools.version>10.2.0</drools.version>
    <quarkus.version>3.15.1</quarkus.version>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>io.quarkus</groupId>
        <artifactId>quarkus-bom</artifactId>
        <version>${quarkus.version}</version>
        <type>pom</type>
        <scope>import</scope>
      </dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>io.quarkus</groupId>
      <artifactId>quarkus-arc</artifactId>
    </dependency>
    <dependency>
      <groupId>org.drools</groupId>
      <artifactId>drools-mvel</artifactId>
      <version>${drools.version}</version>
    </dependency>
    <dependency>
      <groupId>org.drools</groupId>
      <artifactId>drools-compiler</artifactId>
      <version>${drools.version}</version>
    </dependency>
    <dependency>
      <groupId>dev.corgi</groupId>
      <artifactId>corgi-kie-adapter</artifactId>
      <version>${corgi.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <groupId>io.quarkus</groupId>
        <artifactId>quarkus-maven-plugin</artifactId>
        <version>${quarkus.version}</version>
      </plugin>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.6.4</version>
        <configuration>
          <executable>${java.home}/bin/java</executable>
        </configuration>
        <executions>
          <execution>
            <id>plain</id>
            <configuration>
              <commandlineArgs>-XX:TieredStopAtLevel=1 -jar target/quarkus-app/quarkus-run.jar</commandlineArgs>
            </configuration>
          </execution>
          <execution>
            <id>profile</id>
            <configuration>
              <commandlineArgs>-XX:TieredStopAtLevel=1 -Dquarkus.profile=live -jar target/quarkus-app/quarkus-run.jar</commandlineArgs>
            </configuration>
          </execution>
          <execution>
            <id>variable</id>
            <configuration>
              <commandlineArgs>-XX:TieredStopAtLevel=1 -jar target/quarkus-app/quarkus-run.jar</commandlineArgs>
              <environmentVariables>
                <CORGI_MATCHER>phreak</CORGI_MATCHER>
              </environmentVariables>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
