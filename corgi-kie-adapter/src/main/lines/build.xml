<?xml version="1.0" encoding="UTF-8"?>
<!--
  Compiles the package dev.corgi.kie.internal.line once more for each older line of Drools, and the
  package boot, with its class for Spring Boot, for Java 8. The pom sets these properties:

    classes     where the rest of the adapter has been compiled, and where this adds its classes
    libraries   what the adapter needs apart from Drools
    work        a folder for sources, which has the jars of each line in jars/<line>, and Spring's in jars/spring
-->
<project name="lines" default="all">
  <property name="main" location="../java/dev/corgi/kie/internal"/>

  <filterchain id="before-10.2">
    <replaceregex pattern="\bTupleToObjectNode\b" replace="RightInputAdapterNode" flags="g"/>
  </filterchain>

  <filterchain id="before-10">
    <replaceregex pattern="\bTupleImpl\b" replace="Tuple" flags="g"/>
    <replaceregex pattern="reteoo\.ObjectTypeNodeId\b" replace="reteoo.ObjectTypeNode.Id" flags="g"/>
    <replaceregex pattern="\bObjectTypeNodeId\b" replace="Id" flags="g"/>
    <replaceregex pattern="\bTupleListWithContext\b" replace="TupleList" flags="g"/>
    <replaceregex pattern="\bTupleSets(?= )" replace="TupleSets&lt;Tuple&gt;" flags="g"/>
    <replaceregex pattern="\bBetaConstraint\b(&lt;\?&gt;)?" replace="BetaNodeFieldConstraint" flags="g"/>
    <replaceregex pattern="\b(BetaMemory|BetaConstraints)&lt;\?&gt;" replace="\1" flags="g"/>
  </filterchain>

  <macrodef name="compile">
    <attribute name="sources"/>
    <attribute name="release"/>
    <attribute name="line"/>
    <sequential>
      <javac srcdir="@{sources}" sourcepath="" destdir="${classes}" release="@{release}" encoding="UTF-8" debug="true" includeantruntime="false" createMissingPackageInfoClass="false" nowarn="true">
        <classpath>
          <fileset dir="${work}/jars/@{line}"/>
          <fileset dir="${work}/jars/spring"/>
          <pathelement path="${libraries}"/>
        </classpath>
        <compilerarg line="-proc:none -Xlint:-options -XDstringConcat=inline"/>
      </javac>
    </sequential>
  </macrodef>

  <!-- own: the folders beside this file whose classes replace those of the package own -->
  <macrodef name="line">
    <attribute name="name"/>
    <attribute name="own"/>
    <element name="renames" implicit="true"/>
    <sequential>
      <delete dir="${work}/source"/>
      <delete dir="${work}/@{name}"/>
      <delete dir="${classes}/dev/corgi/kie/internal/line@{name}"/>
      <copy todir="${work}/source">
        <fileset dir="${main}/line" excludes="**/package-info.java"/>
      </copy>
      <copy todir="${work}/source/own" flatten="true" overwrite="true">
        <fileset dir="." includes="@{own}"/>
      </copy>
      <copy todir="${work}/@{name}" encoding="UTF-8">
        <fileset dir="${work}/source"/>
        <renames/>
        <filterchain>
          <replaceregex pattern="\bdev\.corgi\.kie\.internal\.line\b" replace="dev.corgi.kie.internal.line@{name}" flags="g"/>
        </filterchain>
      </copy>
      <compile sources="${work}/@{name}" release="17" line="@{name}"/>
    </sequential>
  </macrodef>

  <target name="10_0" description="10.0.0 and 10.1.0">
    <line name="10_0" own="before-10.2/*">
      <filterchain refid="before-10.2"/>
    </line>
  </target>

  <target name="8_44_2" description="8.44.2.Final">
    <line name="8_44_2" own="before-10.2/* before-10/*">
      <filterchain refid="before-10.2"/>
      <filterchain refid="before-10"/>
    </line>
  </target>

  <target name="8_44_0" description="8.44.0.Final and 9.44.0.Final">
    <line name="8_44_0" own="before-10.2/* before-10/* 8.44.0/*">
      <filterchain refid="before-10.2"/>
      <filterchain refid="before-10"/>
    </line>
  </target>

  <target name="boot">
    <delete dir="${classes}/dev/corgi/kie/internal/boot"/>
    <delete dir="${work}/boot"/>
    <copy todir="${work}/boot">
      <fileset dir="${main}/boot" excludes="package-info.java"/>
    </copy>
    <copy todir="${work}/boot">
      <fileset dir="../spring"/>
    </copy>
    <compile sources="${work}/boot" release="8" line="8_44_0"/>
  </target>

  <target name="all" depends="boot,10_0,8_44_2,8_44_0"/>
</project>
