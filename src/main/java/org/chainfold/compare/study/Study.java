package org.chainfold.compare.study;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.chainfold.compare.Stopwatch;
import org.chainfold.io.ModelSource;
import org.chainfold.io.OutputFiles;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;

/** Runs one definition. Each model's points are saved as they come, so a stopped run resumes. */
@Internal
public record Study(Definition definition, Kind kind, List<Expectation> expectations) {
  /** Checks what can be checked before any work. */
  public Study(Definition definition) {
    this(
        definition,
        definition.choice(Kind.class, definition.text("kind"), "kind"),
        Expectation.of(definition));
    definition.text("title");
  }

  /** Measures whatever the folder does not hold from an earlier run with the same settings. */
  public List<Point> run(Path checkpoints, Compute compute, Consumer<String> log) {
    if (kind == Kind.CONJECTURES) {
      return part(checkpoints, "search", 0, log, () -> Conjectures.search(definition, compute));
    }
    List<Point> points = new ArrayList<>();
    if (kind == Kind.CORPUS || kind == Kind.SIZES) {
      List<Cell> cells = Cell.of(definition, log);
      Stopwatch stopwatch = new Stopwatch(compute).warmUp();
      for (Cell cell : cells) {
        Supplier<List<Point>> work =
            () ->
                kind == Kind.SIZES
                    ? Sizes.measure(cell, definition, stopwatch, compute)
                    : Corpus.measure(cell, definition, stopwatch, compute);
        points.addAll(part(checkpoints, "cell" + cell.number(), cell.age(), log, work));
      }
      return kind == Kind.SIZES ? Sizes.summarised(points) : Corpus.summarised(points);
    }
    for (Map.Entry<String, ModelSource> model : definition.models().entrySet()) {
      long age = model.getValue().path().toFile().lastModified();
      Supplier<List<Point>> work =
          () -> kind.measure(model.getKey(), model.getValue(), definition, compute);
      points.addAll(part(checkpoints, model.getKey(), age, log, work));
    }
    return points;
  }

  private List<Point> part(
      Path checkpoints, String name, long age, Consumer<String> log, Supplier<List<Point>> work) {
    Path saved =
        checkpoints.resolve(
            definition.name() + "-" + name + "-" + definition.fingerprint(age) + ".csv");
    log.accept(definition.name() + ": " + name + (Files.exists(saved) ? " (resumed)" : ""));
    if (Files.exists(saved)) {
      return PointFile.read(saved);
    }
    List<Point> points = work.get();
    OutputFiles.requireFolder(checkpoints);
    new OutputFiles().add(saved, out -> PointFile.write(out, points)).write();
    return points;
  }
}
