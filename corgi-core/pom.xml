<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.corgi</groupId>
    <artifactId>corgi-parent</artifactId>
    <version>0.2.0</version>
  </parent>
  <artifactId>corgi-core</artifactId>
  <description>Relation graphs, their match iterators, and a typed Java API for them.</description>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
