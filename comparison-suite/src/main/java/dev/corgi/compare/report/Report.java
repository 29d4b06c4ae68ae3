package dev.corgi.compare.report;

/** What a command has found. Its record components are its JSON. */
public interface Report {
  /** The version of the JSON. Within a version, fields are only ever added. */
  int VERSION = 1;

  /** Returns the name of the command, which is also that of the files. */
  String command();

  String text();

  String html();
}
