package dev.corgi.compare.input;

import dev.corgi.compare.fork.BadInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.io.ByteOrderMark;
import org.jspecify.annotations.Nullable;

/** Reads text in the encodings that editors and spreadsheets write. */
final class TextFile {
  private static final long MAX_BYTES = 256L << 20;

  private static final List<ByteOrderMark> MARKS =
      List.of(
          ByteOrderMark.UTF_32LE,
          ByteOrderMark.UTF_32BE,
          ByteOrderMark.UTF_8,
          ByteOrderMark.UTF_16LE,
          ByteOrderMark.UTF_16BE);

  private TextFile() {}

  static byte[] bytes(Path file) {
    if (!Files.exists(file) || Files.isDirectory(file)) {
      throw new BadInput(
          file
              + (Files.exists(file)
                  ? " is a folder. Name a file."
                  : ": no such file. Check the path."));
    }
    try (InputStream in = Files.newInputStream(file)) {
      return bytes(file.toString(), Files.size(file), in);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  static BadInput unreadable(Path file, IOException cause) {
    return new BadInput(
        file
            + " cannot be read ("
            + cause.getClass().getSimpleName()
            + "). Check its permissions.");
  }

  static byte[] bytes(String name, long statedSize, InputStream in) throws IOException {
    requireWithinLimit(name, statedSize);
    byte[] bytes = in.readNBytes((int) MAX_BYTES + 1);
    requireWithinLimit(name, bytes.length);
    return bytes;
  }

  static void requireWithinLimit(String name, long size) {
    if (size > MAX_BYTES) {
      throw new BadInput(
          name
              + " is larger than the limit of "
              + (MAX_BYTES >> 20)
              + " MB. Split it, or use --scenario.");
    }
  }

  /**
   * Decodes a file, with line feeds for line ends.
   *
   * @param legacy the code page of a file that is not Unicode
   * @param notes hears when that code page is used
   */
  static String decode(String name, byte[] bytes, String legacy, Consumer<String> notes) {
    ByteOrderMark mark =
        MARKS.stream()
            .filter(
                m ->
                    bytes.length >= m.length()
                        && Arrays.equals(bytes, 0, m.length(), m.getBytes(), 0, m.length()))
            .findFirst()
            .orElse(null);
    Charset charset = mark != null ? Charset.forName(mark.getCharsetName()) : unmarked(bytes);
    String text = strictly(bytes, mark == null ? 0 : mark.length(), charset);
    if (text == null && mark == null && charset.equals(StandardCharsets.UTF_8)) {
      text = strictly(bytes, 0, Charset.forName(legacy));
      notes.accept(
          name
              + " is not UTF-8 and was read as "
              + legacy
              + ". Use --encoding for another code page.");
    }
    if (text == null || text.chars().anyMatch(c -> c < 9)) {
      throw new BadInput(
          name
              + " is not text, or its encoding is damaged. Save it as UTF-8; for a spreadsheet of"
              + " facts, as CSV.");
    }
    return text.replace("\r\n", "\n").replace('\r', '\n');
  }

  private static Charset unmarked(byte[] bytes) {
    if (bytes.length >= 4 && (bytes[0] == 0) != (bytes[1] == 0)) {
      return bytes[0] == 0 ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }
    return StandardCharsets.UTF_8;
  }

  private static @Nullable String strictly(byte[] bytes, int from, Charset charset) {
    try {
      return charset
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes, from, bytes.length - from))
          .toString();
    } catch (CharacterCodingException e) {
      return null;
    }
  }
}
