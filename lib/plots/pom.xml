<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>so3lab</groupId>
    <artifactId>so3lab-parent</artifactId>
    <version>${revision}</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>
  <artifactId>so3lab-plots</artifactId>
  <name>so3lab plots</name>
  <description>Figures, as PNG, SVG and PDF.</description>

  <properties>
    <module.name>so3lab.plots</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>so3lab</groupId>
      <artifactId>so3lab-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>de.erichseifert.vectorgraphics2d</groupId>
      <artifactId>VectorGraphics2D</artifactId>
      <version>0.13</version>
    </dependency>
    <dependency>
      <groupId>de.rototor.pdfbox</groupId>
      <artifactId>graphics2d</artifactId>
      <version>${pdfbox.version}</version>
    </dependency>
    <!-- It holds only the DejaVu fonts, which a PDF embeds. -->
    <dependency>
      <groupId>net.sf.jasperreports</groupId>
      <artifactId>jasperreports-fonts</artifactId>
      <version>7.0.6</version>
    </dependency>
  </dependencies>
</project>
