package dev.corgi.kie.internal.line.expression;

import java.io.DataInputStream;
import java.io.IOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * The code of one method in a class file, and its constants. See chapter 4 of the JVM's
 * specification.
 */
final class Bytecode {
  final byte[] code;
  final MethodType type;

  /** By index: a text, a number, or the indexes that an entry refers to. */
  private final Object[] pool;

  private final ClassLoader loader;

  /** Reads the method of a name, of which there must be one. */
  Bytecode(DataInputStream in, String method, ClassLoader loader) throws IOException {
    this.loader = loader;
    in.readLong();
    pool = new Object[in.readUnsignedShort()];
    for (int i = 1;
        i < pool.length;
        i += pool[i] instanceof Long || pool[i] instanceof Double ? 2 : 1) {
      int tag = in.readUnsignedByte();
      pool[i] =
          switch (tag) {
            case 1 -> in.readUTF();
            case 3 -> Integer.valueOf(in.readInt());
            case 4 -> Float.valueOf(in.readFloat());
            case 5 -> Long.valueOf(in.readLong());
            case 6 -> Double.valueOf(in.readDouble());
            case 7, 8, 16, 19, 20 -> new int[] {in.readUnsignedShort(), tag};
            case 15 -> new int[] {in.readUnsignedByte(), in.readUnsignedShort()};
            default -> new int[] {in.readUnsignedShort(), in.readUnsignedShort()};
          };
    }
    in.skipNBytes(6);
    in.skipNBytes(2L * in.readUnsignedShort());
    byte[] found = null;
    String descriptor = "";
    // The fields, and then the methods.
    for (int table = 0; table < 2; table++) {
      for (int members = in.readUnsignedShort(); members > 0; members--) {
        in.readUnsignedShort();
        boolean wanted = pool[in.readUnsignedShort()].equals(method);
        String own = (String) pool[in.readUnsignedShort()];
        for (int attributes = in.readUnsignedShort(); attributes > 0; attributes--) {
          boolean isCode = pool[in.readUnsignedShort()].equals("Code");
          ByteBuffer content = ByteBuffer.wrap(in.readNBytes(in.readInt()));
          if (wanted && isCode) {
            found = Arrays.copyOfRange(content.array(), 8, 8 + content.getInt(4));
            descriptor = own;
          }
        }
      }
    }
    if (found == null) {
      throw new Unsupported();
    }
    code = found;
    type = MethodType.fromMethodDescriptorString(descriptor, loader);
  }

  private int part(int index, int which) {
    return ((int[]) pool[index])[which];
  }

  /** Returns a number or a string. */
  Object literal(int index) {
    Unsupported.unless(pool[index] instanceof Number || part(index, 1) == 8);
    return pool[index] instanceof Number ? pool[index] : pool[part(index, 0)];
  }

  /** Returns the class of a field or a method. */
  Class<?> ownerOf(int member) throws ClassNotFoundException {
    return Class.forName(
        ((String) pool[part(part(member, 0), 0)]).replace('/', '.'), false, loader);
  }

  String nameOf(int member) {
    return (String) pool[part(part(member, 1), 0)];
  }

  Method method(int member) throws ReflectiveOperationException {
    String descriptor = (String) pool[part(part(member, 1), 1)];
    return ownerOf(member)
        .getMethod(
            nameOf(member),
            MethodType.fromMethodDescriptorString(descriptor, loader).parameterArray());
  }
}
