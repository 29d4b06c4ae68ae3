package dev.corgi.compare;

import dev.corgi.compare.fork.BadInput;
import dev.corgi.compare.report.Format;
import dev.corgi.compare.report.Machine;
import dev.corgi.compare.report.Terminal;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Properties;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The entry point. */
@Command(
    name = "corgi",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = CommandLine.ScopeType.INHERIT,
    sortOptions = false,
    usageHelpWidth = 100,
    description = "Runs CORGI, a drop-in matcher for Drools, beside Phreak.",
    subcommands = {
      ReportCommand.class,
      CompareCommand.class,
      ExplainCommand.class,
      ValentineCommand.class,
      BenchCommand.class
    },
    exitCodeListHeading = "%nExit codes:%n",
    exitCodeList = {
      "0:Done; the firings, their order and the final facts are the same.",
      "1:They differ, or a rule holds too many partial matches.",
      "2:Bad input.",
      "3:No verdict: an engine did not finish, or too little was tested."
    })
public final class Main {
  static final int DIFFERENT = 1;
  static final int BAD_INPUT = 2;
  static final int UNFINISHED = 3;

  private Main() {}

  /** Reads the version that the build has put in the jar. */
  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      Properties build = new Properties();
      try (InputStream in =
          Main.class.getResourceAsStream("/META-INF/maven/dev.corgi/corgi-core/pom.properties")) {
        if (in != null) {
          build.load(in);
        }
      }
      return new String[] {
        "corgi "
            + build.getProperty("version", "(not packaged)")
            + ", Drools "
            + Machine.current().drools()
      };
    }
  }

  public static void main(String[] args) {
    Terminal.preferUtf8ToAscii();
    CommandLine line =
        new CommandLine(new Main())
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false);
    if (args.length == 0) {
      line.usage(System.err);
      System.exit(BAD_INPUT);
    }
    line.setParameterExceptionHandler(
        (e, given) -> {
          List<String> near =
              e instanceof CommandLine.UnmatchedArgumentException unmatched
                  ? unmatched.getSuggestions()
                  : List.of();
          return refuse(
              String.valueOf(e.getMessage()).replaceAll("\\.$", "")
                  + ". "
                  + (near.isEmpty() ? "" : "Did you mean " + near.get(0) + "? ")
                  + "See "
                  + e.getCommandLine().getCommandSpec().qualifiedName()
                  + " --help.",
              BAD_INPUT);
        });
    line.setExecutionExceptionHandler(
        (e, command, parsed) ->
            e instanceof BadInput || e instanceof InvalidPathException
                ? refuse(String.valueOf(e.getMessage()), BAD_INPUT)
                : refuse(e.toString(), UNFINISHED));
    System.exit(line.execute(args));
  }

  static int refuse(String message, int code) {
    System.err.println("corgi: " + Format.printable(message));
    return code;
  }

  /** Returns a flag's value, or refuses one outside a range. */
  static int within(String flag, int value, int least, int most) {
    if (value < least || value > most) {
      throw new BadInput(
          flag + " is " + value + ". Use a number from " + least + " to " + most + ".");
    }
    return value;
  }
}
