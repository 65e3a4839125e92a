package org.coppice.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamClass;

/** Java serialization, which the engine's types are made for, whatever serializer Spark uses. */
final class Wire {
  private Wire() {}

  static byte[] write(Object value) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
      out.writeObject(value);
    } catch (IOException e) {
      throw new IllegalArgumentException(
          "all that goes to or from Spark must be Serializable: " + e, e);
    }
    return bytes.toByteArray();
  }

  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // Both ends are this module.
  static <V> V read(byte[] bytes) {
    try (ObjectInputStream in = new ApplicationStream(bytes)) {
      return (V) in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalArgumentException(
          "the driver and the executors must have the same classes; see spark.jars: " + e, e);
    }
  }

  /** Finds classes among the application's jars, which Spark hangs on the thread. */
  private static final class ApplicationStream extends ObjectInputStream {
    ApplicationStream(byte[] bytes) throws IOException {
      super(new ByteArrayInputStream(bytes));
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass type)
        throws IOException, ClassNotFoundException {
      try {
        return Class.forName(type.getName(), false, Thread.currentThread().getContextClassLoader());
      } catch (ClassNotFoundException e) {
        return super.resolveClass(type);
      }
    }
  }
}
