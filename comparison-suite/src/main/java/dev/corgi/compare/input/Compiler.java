package dev.corgi.compare.input;

import dev.corgi.compare.fork.ClassPath;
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

  public ClassPath.Part part() {
    return this == MODEL ? ClassPath.Part.MODEL_CODEGEN : ClassPath.Part.MVEL;
  }

  public String words() {
    return this == MODEL ? "executable model" : "classic compiler";
  }
}
