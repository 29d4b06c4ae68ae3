package dev.corgi.compare.input;

import java.util.ArrayList;
import java.util.List;
import org.drools.compiler.compiler.DescrBuildError;
import org.drools.drl.ast.descr.RuleDescr;
import org.kie.api.io.ResourceType;
import org.kie.internal.builder.CompositeKnowledgeBuilder;
import org.kie.internal.builder.KnowledgeBuilder;
import org.kie.internal.builder.KnowledgeBuilderError;
import org.kie.internal.builder.KnowledgeBuilderFactory;
import org.kie.internal.io.ResourceFactory;
import org.kie.internal.jci.CompilationProblem;

/**
 * Finds the lines of errors in Java consequences. A KieBuilder gives only the line of the rule; a
 * KnowledgeBuilder's {@link DescrBuildError} keeps the lines of the generated class.
 */
final class ConsequenceErrors {
  /** One complaint of the Java compiler, about the rule that starts at {@code ruleLine}. */
  record Located(String path, int ruleLine, int line, String text) {}

  /** The lines from {@link RuleDescr#getConsequenceOffset} to the first one of code. */
  private static final int PREAMBLE = 4;

  private ConsequenceErrors() {}

  static List<Located> in(List<RuleFiles.RuleFile> files) {
    KnowledgeBuilder builder = KnowledgeBuilderFactory.newKnowledgeBuilder();
    CompositeKnowledgeBuilder batch = builder.batch();
    for (RuleFiles.RuleFile file : files) {
      if (file.type() == ResourceType.DRL) {
        batch.add(
            ResourceFactory.newByteArrayResource(file.bytes()).setSourcePath(file.path()),
            ResourceType.DRL);
      }
    }
    batch.build();
    List<Located> found = new ArrayList<>();
    for (KnowledgeBuilderError error : builder.getErrors()) {
      if (error instanceof DescrBuildError built
          && built.getDescr() instanceof RuleDescr rule
          && built.getObject() instanceof CompilationProblem[] problems
          && error.getResource() != null) {
        String path = error.getResource().getSourcePath();
        int first =
            firstLine(
                rule,
                files.stream()
                    .filter(f -> f.path().equals(path))
                    .findFirst()
                    .map(RuleFiles.RuleFile::text)
                    .orElse(""));
        long lines = String.valueOf(rule.getConsequence()).lines().count();
        for (CompilationProblem problem : problems) {
          int within = problem.getStartLine() - rule.getConsequenceOffset() - PREAMBLE;
          found.add(
              new Located(
                  path,
                  error.getLines()[0],
                  within < 0 || within > lines ? rule.getLine() : first + within,
                  problem.getMessage()));
        }
      }
    }
    return found;
  }

  /** The parser gives the line of {@code then}, and drops the white space that follows it. */
  private static int firstLine(RuleDescr rule, String drl) {
    String code = String.valueOf(rule.getConsequence()).lines().findFirst().orElse("").strip();
    int then = Math.max(1, rule.getConsequenceLine());
    return then + (int) drl.lines().skip(then - 1L).takeWhile(line -> !line.contains(code)).count();
  }
}
