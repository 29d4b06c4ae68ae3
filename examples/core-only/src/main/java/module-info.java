/** Uses the matcher without Drools. */
module com.example {
  requires dev.corgi.core;
}
