package dev.corgi.kie.internal.line.condition;

import static java.util.Objects.requireNonNull;

import dev.corgi.kie.internal.line.drools.Nodes;
import dev.corgi.kie.internal.line.own.Network;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.drools.core.common.BaseNode;
import org.drools.core.impl.InternalRuleBase;
import org.drools.core.reteoo.LeftTupleNode;
import org.drools.core.reteoo.Rete;
import org.jspecify.annotations.Nullable;
import org.kie.api.definition.rule.Rule;

/** Tells whether a name such as {@code Period} is the JDK's class, and not an application's own. */
final class Imports {
  private Imports() {}

  /**
   * For the classic compiler: no other class of that name is imported, or in the rules' package.
   */
  static boolean isUnrivalled(LeftTupleNode node, Class<?> type) {
    BaseNode root = requireNonNull(Nodes.factsOf(Nodes.pathTo(node)[0]));
    while (!(root instanceof Rete)) {
      root = Network.parentOf(root);
    }
    InternalRuleBase base = ((Rete) root).getRuleBase();
    for (Rule rule : node.getAssociatedRules()) {
      List<String> imports =
          new ArrayList<>(base.getPackage(rule.getPackageName()).getImports().keySet());
      imports.add(rule.getPackageName() + ".*");
      for (String target : imports) {
        String name = target.replace("*", type.getSimpleName());
        if (name.endsWith("." + type.getSimpleName())
            && !name.equals(type.getName())
            && (name.equals(target) || exists(name, base.getRootClassLoader()))) {
          return false;
        }
      }
    }
    return true;
  }

  private static boolean exists(String name, ClassLoader loader) {
    try {
      Class.forName(name, false, loader);
      return true;
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
  }

  /**
   * For the executable model, which keeps no imports: a lambda's class file names it, and no rival.
   */
  static boolean isUsedBy(@Nullable Object lambda, Class<?> type) {
    if (lambda == null) {
      return false;
    }
    Class<?> host = lambda.getClass().getNestHost();
    try (InputStream in =
        host.getClassLoader().getResourceAsStream(host.getName().replace('.', '/') + ".class")) {
      String file = in == null ? "" : new String(in.readAllBytes(), StandardCharsets.ISO_8859_1);
      String own = type.getName().replace('.', '/');
      Pattern rival = Pattern.compile("\\w[/$]" + type.getSimpleName() + "\\b");
      return file.contains(own) && !rival.matcher(file.replace(own, "")).find();
    } catch (IOException e) {
      return false;
    }
  }
}
