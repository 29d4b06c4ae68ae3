<?xml version="1.0" encoding="UTF-8"?>
<!-- An application for Java 8, to be run on several Drools, on several Javas and in several ways. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>dev.corgi.it</groupId>
  <artifactId>application</artifactId>
  <version>1</version>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>8</maven.compiler.release>
    <jdk>${java.home}</jdk>
    <corgi.fallback>allow</corgi.fallback>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
      <version>1.7.36</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <version>1.7.36</version>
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
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.6.4</version>
        <configuration>
          <executable>${jdk}/bin/java</executable>
        </configuration>
        <executions>
          <execution>
            <id>plain</id>
            <configuration>
              <commandlineArgs>-XX:TieredStopAtLevel=1 -Dcorgi.fallback=${corgi.fallback} -cp %classpath example.Application</commandlineArgs>
            </configuration>
          </execution>
          <execution>
            <id>boot</id>
            <configuration>
              <commandlineArgs>-XX:TieredStopAtLevel=1 -jar target/application-1.jar</commandlineArgs>
            </configuration>
          </execution>
          <execution>
            <id>modules</id>
            <configuration>
              <commandlineArgs>-XX:TieredStopAtLevel=1 --add-modules ALL-MODULE-PATH -p %classpath -cp target/classes example.Application</commandlineArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <groupId>org.springframework.boot</groupId>
        <artifactId>spring-boot-maven-plugin</artifactId>
        <version>3.3.5</version>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- Drools 7 has truth maintenance in its core. -->
      <id>tms</id>
      <dependencies>
        <dependency>
          <groupId>org.drools</groupId>
          <artifactId>drools-tms</artifactId>
          <version>${drools.version}</version>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
