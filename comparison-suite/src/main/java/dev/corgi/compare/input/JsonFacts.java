package dev.corgi.compare.input;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import dev.corgi.compare.fork.BadInput;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.Consumer;

/** Reads a JSON array of objects, or JSON Lines. */
final class JsonFacts {
  private static final int MAX_NESTING = 100;
  private static final ObjectMapper JSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .streamReadConstraints(
                      StreamReadConstraints.builder().maxNestingDepth(MAX_NESTING).build())
                  .build())
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .configure(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES, false);

  private JsonFacts() {}

  /** Reads one object or array. */
  static JsonNode value(String name, String text) {
    try {
      return JSON.reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS).readTree(text);
    } catch (JsonProcessingException e) {
      throw new BadInput(name + ": " + problem(e));
    }
  }

  private static String problem(JsonProcessingException e) {
    return "not valid JSON: "
        + e.getOriginalMessage()
            .replaceAll(
                "(?s)\\s*(\\(start marker|\\(for |: enable |\\(not recognized as one since).*", "")
        + ". Check the quotes, commas and brackets there.";
  }

  static void forEachRow(String name, String text, Consumer<FactFile.Row> rows) {
    long line = 1;
    try (JsonParser parser = JSON.createParser(text)) {
      boolean inArray = false;
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        line = parser.currentTokenLocation().getLineNr();
        if (token == JsonToken.START_OBJECT) {
          rows.accept(new FactFile.Row(line, JSON.readTree(parser)));
        } else if (token == (inArray ? JsonToken.END_ARRAY : JsonToken.START_ARRAY)) {
          inArray = !inArray;
        } else {
          throw new BadInput(
              name
                  + ":"
                  + line
                  + ": a fact must be an object, as in {\"@type\": \"Order\", \"id\": 1}.");
        }
      }
    } catch (StreamConstraintsException e) {
      throw new BadInput(
          name
              + ":"
              + line
              + ": the JSON is nested deeper than "
              + MAX_NESTING
              + " levels, or a value in it is too long. Flatten it, or use --scenario.");
    } catch (JsonProcessingException e) {
      throw new BadInput(
          name
              + ":"
              + (e.getLocation() == null ? line : e.getLocation().getLineNr())
              + ": "
              + problem(e));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
