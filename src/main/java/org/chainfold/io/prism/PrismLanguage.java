package org.chainfold.io.prism;

import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.SizeLimits;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** Builds the chain that a text in the PRISM language describes. */
@Internal
public final class PrismLanguage {
  // Room for the deepest expression allowed; only the pages that are touched take memory.
  private static final long STACK_BYTES = 256L << 20;

  private PrismLanguage() {}

  /**
   * Builds the chain, with its states in PRISM's order.
   *
   * @param type the type to use if the text names none
   * @param notes receives what was mended or left out
   */
  public static ModelParts build(
      String text,
      Map<String, String> constants,
      @Nullable ChainType type,
      SizeLimits limits,
      Compute compute,
      List<String> notes) {
    FutureTask<ModelParts> task =
        new FutureTask<>(
            () ->
                new Explorer(
                        new Program(Syntax.model(text), constants, type, notes), limits, compute)
                    .explore(notes));
    Thread thread = new Thread(null, task, "chainfold-builder", STACK_BYTES);
    thread.setDaemon(true);
    thread.start();
    try {
      return task.get();
    } catch (InterruptedException e) {
      thread.interrupt();
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted while building the model");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    }
  }
}
