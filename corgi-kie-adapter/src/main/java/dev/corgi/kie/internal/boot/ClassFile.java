package dev.corgi.kie.internal.boot;

import java.io.DataInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What a class file declares and uses. See chapter 4 of the JVM's specification. */
final class ClassFile {
  private static final int TEXT = 1;
  private static final int LONG = 5;
  private static final int DOUBLE = 6;
  private static final int CLASS = 7;
  private static final int FIELD = 9;
  private static final int INTERFACE_METHOD = 11;
  private static final int METHOD_HANDLE = 15;

  /** The tags of the entries that hold one index: a class, string, method type, module, package. */
  private static final List<Integer> SHORT_ENTRIES = Arrays.asList(CLASS, 8, 16, 19, 20);

  /** The classes that it names, as {@link Class#forName(String)} takes them. */
  final List<String> classes = new ArrayList<>();

  /** By class, the fields and methods that it uses, each as a name and a descriptor. */
  final Map<String, List<String>> uses = new LinkedHashMap<>();

  final List<String> supertypes = new ArrayList<>();
  final Set<String> members = new HashSet<>();

  private final int[] first;
  private final String[] texts;

  ClassFile(DataInputStream in) throws IOException {
    in.readLong();
    int[] tags = new int[in.readUnsignedShort()];
    int[] second = new int[tags.length];
    first = new int[tags.length];
    texts = new String[tags.length];
    for (int i = 1; i < tags.length; i += tags[i] == LONG || tags[i] == DOUBLE ? 2 : 1) {
      tags[i] = in.readUnsignedByte();
      if (tags[i] == TEXT) {
        texts[i] = in.readUTF();
      } else if (tags[i] == LONG || tags[i] == DOUBLE) {
        in.readLong();
      } else {
        first[i] = tags[i] == METHOD_HANDLE ? in.readUnsignedByte() : in.readUnsignedShort();
        second[i] = SHORT_ENTRIES.contains(tags[i]) ? 0 : in.readUnsignedShort();
      }
    }
    for (int i = 1; i < tags.length; i++) {
      if (tags[i] == CLASS) {
        classes.add(classAt(i));
      } else if (tags[i] >= FIELD && tags[i] <= INTERFACE_METHOD) {
        uses.computeIfAbsent(classAt(first[i]), owner -> new ArrayList<>())
            .add(texts[first[second[i]]] + " " + texts[second[second[i]]]);
      }
    }
    readSupertypes(in);
    readMembers(in);
    readMembers(in);
  }

  private void readSupertypes(DataInputStream in) throws IOException {
    in.readInt();
    int parent = in.readUnsignedShort();
    if (parent != 0) {
      supertypes.add(classAt(parent));
    }
    for (int left = in.readUnsignedShort(); left > 0; left--) {
      supertypes.add(classAt(in.readUnsignedShort()));
    }
  }

  /** Reads the fields, or the methods that follow them. */
  private void readMembers(DataInputStream in) throws IOException {
    for (int left = in.readUnsignedShort(); left > 0; left--) {
      in.readUnsignedShort();
      members.add(texts[in.readUnsignedShort()] + " " + texts[in.readUnsignedShort()]);
      for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
        in.readUnsignedShort();
        in.readFully(new byte[in.readInt()]);
      }
    }
  }

  private String classAt(int index) {
    return texts[first[index]].replace('/', '.');
  }
}
