<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>so3lab</groupId>
    <artifactId>so3lab-parent</artifactId>
    <version>${revision}</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>so3lab-course</artifactId>
  <name>so3lab course</name>
  <description>The checks, and so the solutions, of the built-in assignments.</description>

  <properties>
    <module.name>so3lab.course</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>so3lab</groupId>
      <artifactId>so3lab-kernel</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
