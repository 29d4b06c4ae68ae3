package dev.corgi.compare.input;

import com.glaforge.i18n.io.CharsetToolkit;
import dev.corgi.compare.fork.BadInput;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;

/** Reads text in the encodings that editors and spreadsheets write. */
final class TextFile {
  private static final long MAX_BYTES = 256L << 20;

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
    // The library looks at all but the last six bytes.
    Charset charset =
        new CharsetToolkit(Arrays.copyOf(bytes, bytes.length + 6), Charset.forName(legacy))
            .guessEncoding();
    String text = new String(bytes, charset);
    if (text.chars().anyMatch(c -> c < '\t')
        || (text.contains("\ufffd") && !Arrays.equals(text.getBytes(charset), bytes))) {
      throw new BadInput(
          name
              + " is not text, or is neither UTF-8, UTF-16 with a byte-order mark, nor "
              + legacy
              + ". Save it as UTF-8 (a spreadsheet of facts as CSV), or name its --encoding.");
    } else if (!charset.name().startsWith("UTF") && text.chars().anyMatch(c -> c > 127)) {
      notes.accept(
          name
              + " is not UTF-8 and was read as "
              + legacy
              + ". Use --encoding for another code page.");
    }
    return text.substring(text.startsWith("\ufeff") ? 1 : 0)
        .replace("\r\n", "\n")
        .replace('\r', '\n');
  }
}
