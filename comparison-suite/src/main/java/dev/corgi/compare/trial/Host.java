package dev.corgi.compare.trial;

/**
 * The Drools that ran the rules.
 *
 * @param fromClassPath whether it is the user's, and not the one in the command's jar
 */
public record Host(String version, boolean fromClassPath) {
  String sentence() {
    return "This is Drools "
        + version
        + (fromClassPath ? ", from your class path." : ", which comes with corgi.");
  }
}
