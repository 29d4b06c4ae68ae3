package dev.corgi.kie;

import org.drools.model.codegen.ExecutableModelProject;
import org.kie.api.KieBase;
import org.kie.api.conf.KieBaseOption;
import org.kie.api.io.ResourceType;
import org.kie.internal.utils.KieHelper;

/** Drools' two ways to compile DRL. */
public enum Compiler {
  CLASSIC,
  MODEL;

  public KieBase build(String drl, KieBaseOption... options) {
    KieHelper helper = new KieHelper().addContent(drl, ResourceType.DRL);
    return this == CLASSIC
        ? helper.build(options)
        : helper.build(ExecutableModelProject.class, options);
  }
}
