package org.chainfold.io.packed;

import org.chainfold.chain.InputException;
import org.chainfold.linalg.Internal;

/** A library that only some files need, so that a program may leave it out. */
@Internal
public record OptionalJar(String coordinates, String someClass) {
  public static final OptionalJar XZ = new OptionalJar("org.tukaani:xz", "org.tukaani.xz.XZ");
  public static final OptionalJar JSON =
      new OptionalJar(
          "com.fasterxml.jackson.core:jackson-core", "com.fasterxml.jackson.core.JsonToken");

  /** Refuses to go on without it. */
  public void requireFor(String task) {
    Module own = OptionalJar.class.getModule();
    try {
      // On the module path, it must be told to read a library that it does not require.
      own.addReads(Class.forName(someClass, false, OptionalJar.class.getClassLoader()).getModule());
    } catch (ClassNotFoundException missing) {
      throw new InputException(
          "%s takes the library %s; add it to your program's dependencies%s"
              .formatted(task, coordinates, own.isNamed() ? ", and require its module" : ""));
    }
  }
}
