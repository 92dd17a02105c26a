package org.chainfold.io.reduction;

import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.ReducedSystem;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Fingerprint;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Lazy;
import org.chainfold.chain.Model;
import org.chainfold.io.explicit.MatrixMarketFormat;
import org.chainfold.io.packed.OptionalJar;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Flags;
import org.chainfold.io.text.JsonText;
import org.chainfold.io.text.TextFile;
import org.chainfold.language.JsonValue;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.SparseSums;
import org.chainfold.solve.Horizon;
import org.chainfold.solve.Method;
import org.chainfold.solve.ReducedModel;
import org.chainfold.solve.ReducedModel.Column;

/** Opens the folder of a reduction. A and the states are read only when they are needed. */
final class ReductionReader {
  static final String DAMAGED =
      "; the reduction is damaged, so copy it again or reduce the model anew";

  static final String BLOCKS = "blocks.csv";

  final Path folder;
  final JsonValue manifest;
  final int size;
  private final int version;

  ReductionReader(Path folder) {
    this.folder = folder;
    Path path = folder.resolve(ReductionWriter.MANIFEST);
    if (!Files.isRegularFile(path)) {
      throw new InputException(
              Files.isDirectory(folder)
                  ? "this folder has no manifest.json, so it is no whole reduction; name a model's"
                      + " file, or a folder that reduce wrote"
                  : "this is no folder; name one that reduce wrote")
          .at(folder.toString());
    }
    OptionalJar.JSON.requireFor("reading a reduction");
    String text = TextFile.read(path);
    manifest = inManifest(() -> JsonText.parse(text));
    version =
        inManifest(
            () -> {
              if (!manifest.has("format")
                  || !ReductionWriter.FORMAT.equals(manifest.get("format").value())) {
                throw new InputException(
                    "this is not the manifest of a reduction; name a model's file, or a folder that"
                        + " reduce wrote");
              } else if (manifest.get("version").count() > ReductionWriter.FORMAT_VERSION) {
                throw manifest
                    .get("version")
                    .error("this version of the format is newer than this chainfold; update that");
              }
              return manifest.get("version").count();
            });
    size = inManifest(() -> manifest.get("size").count());
  }

  <T> T inManifest(Supplier<T> reading) {
    try {
      return reading.get();
    } catch (InputException fault) {
      throw fault.at(folder.resolve(ReductionWriter.MANIFEST).toString());
    }
  }

  InputException damaged(String file, String fault) {
    return new InputException(fault + DAMAGED).at(folder.resolve(file).toString());
  }

  ReducedModel read() {
    Set<String> files = inManifest(() -> manifest.get("files").members().keySet());
    for (String name :
        List.of(
            "Pi.mtx",
            "pi0.mtx",
            "A.mtx",
            "residuals.mtx",
            "measures.mtx",
            StateList.NAME,
            BLOCKS,
            "representatives.csv",
            "quotient.tra",
            "quotient.lab")) {
      if (files.contains(name) && !Files.isRegularFile(folder.resolve(name))) {
        throw damaged(name, "this file is missing");
      }
    }
    ReducedModel.Source source = inManifest(this::source);
    SparseMatrix step = matrix("Pi.mtx", size, size);
    double[] initial = rows("pi0.mtx", 1)[0];
    Supplier<SparseMatrix> rows =
        files.contains("A.mtx")
            ? new Lazy<>(() -> matrix("A.mtx", size, source.states().intValue()))
            : null;
    if (version == 1) {
      return new FirstVersion(this, source, files).read(step, initial, rows);
    }
    double[][] errors = rows("residuals.mtx", 3);
    ReducedSystem system =
        inManifest(
            () ->
                new ReducedSystem(
                    step,
                    initial,
                    errors[0],
                    errors[1],
                    errors[2],
                    ErrorBound.of(
                        manifest.get("initialError").number(),
                        manifest.get("initialRounding").number()),
                    manifest.get("stride").count(),
                    manifest.isSet("markovChain"),
                    manifest.list("measured").stream().map(ReductionReader::measurement).toList()));
    List<JsonValue> measures = inManifest(() -> manifest.list("measures"));
    double[][] values =
        measures.isEmpty() ? new double[0][] : rows("measures.mtx", measures.size());
    List<Column> columns =
        inManifest(
            () ->
                IntStream.range(0, values.length)
                    .mapToObj(i -> column(measures.get(i), values[i]))
                    .toList());
    Supplier<Model> states =
        new Lazy<>(
            () ->
                states(
                    source,
                    rows == null ? List.of() : columns,
                    rows == null ? size : source.states().intValue()));
    ReducedModel small =
        new ReducedModel(system, source, columns, new ReducedModel.States(rows, states));
    verify(ReductionWriter.MANIFEST, () -> checksum(small));
    return small;
  }

  private ReducedModel.Source source() {
    ChainType type = choice(manifest.get("type"), ChainType.values());
    JsonValue states = manifest.get("states");
    if (!(states.value() instanceof JsonValue.Numeral count
        && count.isWhole()
        && states.number() >= 1)) {
      throw states.error("\"states\" must be a whole number from 1");
    }
    return new ReducedModel.Source(
        type,
        type == ChainType.CTMC ? manifest.get("rate").number() : 1,
        new BigInteger(count.text()),
        manifest.has("fingerprint") ? manifest.get("fingerprint").text() : "",
        choice(manifest.get("method"), Method.values()),
        manifest.has("checkedAt") ? horizon(manifest.get("checkedAt")) : Horizon.steps(0));
  }

  private static <T extends Enum<T>> T choice(JsonValue word, T[] all) {
    return Arrays.stream(all)
        .filter(each -> Flags.word(each).equals(word.text()))
        .findFirst()
        .orElseThrow(() -> word.error(Fields.shown(word.text()) + " means nothing here" + DAMAGED));
  }

  private static Horizon horizon(JsonValue place) {
    return place.has("time")
        ? Horizon.time(place.get("time").number())
        : Horizon.steps((long) place.get("steps").number());
  }

  private static ReducedSystem.Measurement measurement(JsonValue place) {
    return new ReducedSystem.Measurement(
        place.has("time"), horizon(place).length(), place.get("bound").number());
  }

  private static Column column(JsonValue measure, double[] values) {
    return new Column(
        measure.get("name").text(),
        choice(measure.get("kind"), Column.Kind.values()),
        values,
        measure.get("largest").number());
  }

  private Model states(ReducedModel.Source source, List<Column> columns, int count) {
    Function<Column.Kind, List<String>> names =
        kind -> columns.stream().filter(column -> column.kind() == kind).map(Column::name).toList();
    Model states =
        StateList.read(
            folder.resolve(StateList.NAME),
            source.type(),
            count,
            names.apply(Column.Kind.LABEL),
            names.apply(Column.Kind.REWARD));
    verify(StateList.NAME, () -> StateList.checksum(states));
    return states;
  }

  /** Of all in the manifest that a result or its bound depends on. */
  static String checksum(ReducedModel small) {
    ReducedSystem system = small.system();
    ReducedModel.Source source = small.source();
    Fingerprint sum =
        new Fingerprint()
            .addPlain(source.type().name())
            .addPlain(source.states().toString())
            .addPlain(source.fingerprint())
            .add(
                source.rate(),
                system.stride(),
                system.isMarkovChain() ? 1 : 0,
                small.isOnBlocks() ? 1 : 0,
                system.atStart().truncation(),
                system.atStart().rounding());
    small
        .columns()
        .forEach(
            column ->
                sum.addPlain(column.name()).addPlain(column.kind().name()).add(column.scale()));
    system.measured().forEach(each -> sum.add(each.isTime() ? 1 : 0, each.at(), each.bound()));
    return sum.toString();
  }

  private void verify(String file, Supplier<String> checksum) {
    if (version > 1
        && !inManifest(() -> manifest.get("checksums").get(file).text()).equals(checksum.get())) {
      throw damaged(file, "its content is not what was written");
    }
  }

  private SparseMatrix matrix(String file, int rows, int columns) {
    SparseMatrix matrix = MatrixMarketFormat.matrix(folder.resolve(file), rows, columns, DAMAGED);
    verify(file, () -> new Fingerprint().add(matrix).toString());
    return matrix;
  }

  private double[][] rows(String file, int count) {
    SparseMatrix matrix = matrix(file, count, size);
    double[][] rows = new double[count][size];
    matrix.forEach((row, column, value) -> rows[row][column] = value);
    return rows;
  }

  double[] onBlocks(ReducedModel small, Function<Model, double[]> start) {
    if (!inManifest(() -> manifest.get("files").has(BLOCKS))) {
      throw new InputException(
              "this reduction does not list the original's states, so --initial cannot name them;"
                  + " reduce the model from that start")
          .at(folder.toString());
    }
    Model states =
        StateList.read(
            folder.resolve(BLOCKS),
            small.source().type(),
            small.source().states().intValueExact(),
            List.of(),
            List.of("block"));
    double[] blockOf = states.reward("block");
    verify(BLOCKS, () -> new Fingerprint().add(blockOf).toString());
    double[] shares = start.apply(states);
    SparseSums sums = new SparseSums(size);
    for (int state = 0; state < shares.length; state++) {
      if (!(blockOf[state] >= 0 && blockOf[state] < size)) {
        throw damaged(BLOCKS, "state " + state + " is in no block");
      }
      sums.add((int) blockOf[state], shares[state]);
    }
    return IntStream.range(0, size).mapToDouble(sums::get).toArray();
  }
}
