package org.chainfold.linalg;

import java.util.Optional;

/** Picks the vector kernels if the JVM can run them fast, and the plain ones otherwise. */
final class KernelChoice {
  private static final String MODULE = "jdk.incubator.vector";
  private static final Kernels BEST = choose();

  private KernelChoice() {}

  static Kernels best() {
    return BEST;
  }

  private static Kernels choose() {
    try {
      if (!hasOptimizingCompiler()) {
        return new PlainKernels();
      }
      Optional<Module> resolved = ModuleLayer.boot().findModule(MODULE);
      KernelChoice.class
          .getModule()
          .addReads(resolved.isPresent() ? resolved.get() : loadWithoutWarning());
      Kernels simd =
          Class.forName("org.chainfold.linalg.SimdKernels")
              .asSubclass(Kernels.class)
              .getDeclaredConstructor()
              .newInstance();
      return simd.lanes() > 1 && 4 * simd.lanes() <= TileMatrix.GRAIN ? simd : new PlainKernels();
    } catch (ReflectiveOperationException | LinkageError unavailable) {
      return new PlainKernels();
    }
  }

  // Anywhere but under HotSpot's server compiler the Vector API is far slower than plain loops.
  private static boolean hasOptimizingCompiler() {
    String mode = System.getProperty("java.vm.info", "");
    return System.getProperty("java.vm.name", "").contains("Server VM")
        && !mode.contains("interpreted")
        && !mode.contains("emulated-client");
  }

  // --add-modules makes the JVM print a warning that no flag turns off. The jar's manifest exports
  // this package instead; without that export the call is refused.
  private static Module loadWithoutWarning() throws ReflectiveOperationException {
    return (Module)
        Class.forName("jdk.internal.module.Modules")
            .getMethod("loadModule", String.class)
            .invoke(null, MODULE);
  }
}
