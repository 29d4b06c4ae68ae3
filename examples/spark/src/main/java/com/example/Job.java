package com.example;

import dev.corgi.kie.Corgi;
import dev.corgi.kie.Engine;
import dev.corgi.kie.Settings;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.drools.base.common.DroolsObjectInputStream;
import org.drools.base.common.DroolsObjectOutputStream;
import org.drools.kiesession.rulebase.InternalKnowledgeBase;
import org.drools.kiesession.rulebase.KnowledgeBaseFactory;
import org.kie.api.KieBase;
import org.kie.api.definition.KiePackage;
import org.kie.api.io.ResourceType;
import org.kie.api.runtime.KieSession;
import org.kie.internal.utils.KieHelper;

/** Broadcasts compiled rules, and runs one KieSession per key. */
public final class Job {
  // The rule joins only bookings of one room, so the room can be the key.
  private static final String RULES =
      """
      import com.example.Job.Booking;
      global java.util.List clashes;
      rule "clash"
      when
          $first : Booking()
          $second : Booking(room == $first.room, start > $first.start, start < $first.end)
      then
          clashes.add($first + " " + $second);
      end
      """;

  /** A room, from one hour to another. */
  public record Booking(int room, int start, int end) implements Serializable {}

  /** A KieBase travels as its compiled packages, and is put together once per executor. */
  static final class SerializedKieBase implements Serializable {
    private static final long serialVersionUID = 1L;

    private final byte[] packages;
    private transient InternalKnowledgeBase base;

    SerializedKieBase(KieBase compiled) throws IOException {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      try (DroolsObjectOutputStream out = new DroolsObjectOutputStream(bytes)) {
        out.writeObject(new ArrayList<>(compiled.getKiePackages()));
      }
      packages = bytes.toByteArray();
    }

    @SuppressWarnings("unchecked")
    synchronized KieBase get() throws IOException, ClassNotFoundException {
      if (base == null) {
        base = KnowledgeBaseFactory.newKnowledgeBase();
        try (DroolsObjectInputStream in =
            new DroolsObjectInputStream(new ByteArrayInputStream(packages))) {
          base.addPackages((Collection<KiePackage>) in.readObject());
        }
      }
      return base;
    }
  }

  private Job() {}

  public static void main(String[] args) throws IOException {
    KieBase base = new KieHelper().addContent(RULES, ResourceType.DRL).build();
    List<Booking> bookings =
        IntStream.range(0, 2000).mapToObj(n -> new Booking(n % 50, n / 50, n / 50 + 4)).toList();
    List<String> distributed;
    SparkConf local =
        new SparkConf()
            .setMaster("local[2]")
            .setAppName("clashes")
            .set("spark.ui.enabled", "false")
            .set("spark.driver.host", "localhost");
    try (JavaSparkContext spark = new JavaSparkContext(local)) {
      spark.setLogLevel("WARN");
      Broadcast<SerializedKieBase> rules = spark.broadcast(new SerializedKieBase(base));
      distributed =
          spark
              .parallelize(bookings, 4)
              .groupBy(Booking::room)
              .values()
              .flatMap(room -> clashes(rules.value().get(), room, Engine.CORGI).iterator())
              .collect();
    }
    List<String> expected = clashes(base, bookings, Engine.PHREAK);
    if (!distributed.stream().sorted().toList().equals(expected.stream().sorted().toList())) {
      throw new IllegalStateException("The results differ");
    }
    System.out.println(
        "Spark on CORGI and one JVM on Phreak agree on " + expected.size() + " clashes");
  }

  private static List<String> clashes(KieBase base, Iterable<Booking> bookings, Engine engine) {
    List<String> clashes = new ArrayList<>();
    KieSession session = Corgi.newKieSession(base, Settings.fromSystemProperties().matcher(engine));
    try {
      if (Corgi.rules(session).get(0).matcher() != engine) {
        throw new IllegalStateException(Corgi.rules(session).toString());
      }
      session.setGlobal("clashes", clashes);
      bookings.forEach(session::insert);
      session.fireAllRules();
      return clashes;
    } finally {
      session.dispose();
    }
  }
}
