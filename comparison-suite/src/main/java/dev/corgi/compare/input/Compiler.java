package dev.corgi.compare.input;

import org.drools.compiler.kie.builder.impl.DrlProject;
import org.drools.model.codegen.ExecutableModelProject;
import org.kie.api.builder.KieBuilder;

/** Drools' two ways to compile rules. */
public enum Compiler {
  MODEL,
  CLASSIC;

  public Class<? extends KieBuilder.ProjectType> project() {
    return this == MODEL ? ExecutableModelProject.class : DrlProject.class;
  }

  public String words() {
    return this == MODEL ? "executable model" : "classic compiler";
  }
}
