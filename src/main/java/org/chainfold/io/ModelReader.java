package org.chainfold.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.Map;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Model;
import org.chainfold.chain.ModelParts;
import org.chainfold.chain.SizeLimits;
import org.chainfold.io.explicit.DrnFile;
import org.chainfold.io.explicit.MatrixMarketFile;
import org.chainfold.io.explicit.TransitionFile;
import org.chainfold.io.prism.PrismLanguage;
import org.chainfold.io.table.TableFile;
import org.chainfold.io.text.Reading;
import org.chainfold.io.text.TextFile;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Progress;
import org.jspecify.annotations.Nullable;

/**
 * Reads a model from a file, and tells its format from its content: the PRISM language, explicit
 * files of PRISM, Storm and MRMC, DRN, Matrix Market, CSV and TSV, each plain or gzipped.
 *
 * <p>A reader is immutable: each setting returns a new one.
 */
public final class ModelReader {
  private static final int MAX_SOURCE_LENGTH = 1 << 26;

  private final Map<String, String> constants;
  private final @Nullable ChainType type;
  private final boolean transpose;
  private final long maxStates;
  private final @Nullable String initial;
  private final Progress progress;

  /** A reader with no settings. */
  public ModelReader() {
    this(Map.of(), null, false, 0, null, Progress.NONE);
  }

  private ModelReader(
      Map<String, String> constants,
      @Nullable ChainType type,
      boolean transpose,
      long maxStates,
      @Nullable String initial,
      Progress progress) {
    this.constants = constants;
    this.type = type;
    this.transpose = transpose;
    this.maxStates = maxStates;
    this.initial = initial;
    this.progress = progress;
  }

  /** Sets a constant of a PRISM model, also one that has a value in the file. */
  public ModelReader constant(String name, String value) {
    Map<String, String> more = new LinkedHashMap<>(constants);
    more.put(name, value);
    return new ModelReader(more, type, transpose, maxStates, initial, progress);
  }

  /** Says whether the weights are probabilities or rates. */
  public ModelReader type(ChainType given) {
    return new ModelReader(constants, given, transpose, maxStates, initial, progress);
  }

  /** Takes a matrix's columns, not its rows, as the states that transitions leave. */
  public ModelReader transposed() {
    return new ModelReader(constants, type, true, maxStates, initial, progress);
  }

  /** Refuses models with more states; by default the limit follows from the heap. */
  public ModelReader maxStates(long limit) {
    if (limit < 1) {
      throw new InputException("the limit on states must be at least 1, not " + limit);
    }
    return new ModelReader(constants, type, transpose, limit, initial, progress);
  }

  /** Sets the start: {@code uniform}, {@code state:I}, {@code random:SEED} or a file's path. */
  public ModelReader initial(String start) {
    return new ModelReader(constants, type, transpose, maxStates, start, progress);
  }

  /** Sets a listener. */
  public ModelReader progress(Progress listener) {
    return new ModelReader(constants, type, transpose, maxStates, initial, listener);
  }

  /**
   * Reads a model. What had to be assumed or mended is in its {@link Model#notes}.
   *
   * @throws InputException if the file cannot be read or used
   */
  public Model read(Path path) {
    Reading reading =
        new Reading(
            type,
            transpose,
            new SizeLimits(maxStates),
            Compute.plain().withProgress(progress),
            new ArrayList<>());
    ModelParts parts = TextFile.read(path, reading, file -> parts(file, reading));
    return parts.model(InitialDistribution.of(initial, parts, reading), reading.notes());
  }

  private ModelParts parts(TextFile file, Reading reading) {
    Format format = Format.of(file);
    if (format != Format.PRISM_LANGUAGE && !constants.isEmpty()) {
      throw file.fileError("--const is for models in the PRISM language, and this is a matrix");
    }
    return switch (format) {
      case PRISM_LANGUAGE -> language(file, reading);
      case TRANSITIONS -> new TransitionFile(file, reading).read();
      case DRN -> new DrnFile(file, reading).read();
      case MATRIX_MARKET -> new MatrixMarketFile(file, reading).read();
      case TABLE -> new TableFile(file, reading).read();
    };
  }

  private ModelParts language(TextFile file, Reading reading) {
    if (transpose) {
      throw file.fileError(
          "--transpose is for matrices, and this is a model in the PRISM language");
    }
    StringBuilder text = new StringBuilder();
    for (String line = file.next(); line != null; line = file.next()) {
      if (text.append(line).append('\n').length()
          > Math.min(MAX_SOURCE_LENGTH, Runtime.getRuntime().maxMemory() / 32)) {
        throw file.error("the model's text is too long; export it as a .tra file");
      }
    }
    try {
      return PrismLanguage.build(
          text.toString(), constants, type, reading.limits(), reading.compute(), reading.notes());
    } catch (InputException e) {
      throw e.at(file.path().toString());
    }
  }
}
