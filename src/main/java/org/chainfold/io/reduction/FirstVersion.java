package org.chainfold.io.reduction;

import java.nio.file.Files;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.ReducedSystem;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.Lazy;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Stepper;
import org.chainfold.io.ModelReader;
import org.chainfold.language.JsonValue;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.linalg.Vectors;
import org.chainfold.solve.ReducedModel;
import org.chainfold.solve.ReducedModel.Column;
import org.jspecify.annotations.Nullable;

/**
 * Version 1 of the folder. It has only the largest residual and no allowances for rounding, so
 * these are taken at their worst. Only a lumping has labels, rewards and names.
 */
record FirstVersion(ReductionReader reader, ReducedModel.Source source, Set<String> files) {
  ReducedModel read(SparseMatrix step, double[] initial, @Nullable Supplier<SparseMatrix> rows) {
    JsonValue manifest = reader.manifest;
    double residual = reader.inManifest(() -> manifest.get("largestResidual").number());
    double initialError = reader.inManifest(() -> manifest.get("initialError").number());
    int stride = reader.inManifest(() -> manifest.get("stride").count());
    if (!(residual >= 0 && initialError >= 0 && stride > 0 && source.rate() > 0)
        || (rows == null && !files.contains("quotient.tra"))) {
      throw reader.damaged(ReductionWriter.MANIFEST, "a field has a value that none can have");
    }
    int states = rows == null ? initial.length : source.states().intValue();
    if (rows != null && !files.contains("quotient.tra")) {
      Supplier<Model> numbered =
          new Lazy<>(
              () ->
                  Model.of(
                      MarkovChain.still(source.type(), states), Distributions.point(states, 0)));
      return new ReducedModel(
          arnoldi(step, initial, rows.get(), residual, stride),
          source,
          List.of(),
          new ReducedModel.States(rows, numbered));
    }
    ReducedSystem system = ReducedSystem.ofBlocks(step, initial, residual);
    if (rows != null) {
      // Measuring a residual and storing P round 14 times, and its sum has a term for each state.
      double slack = 1 + states * Vectors.ROUNDOFF;
      ErrorBound atStart = ErrorBound.of(slack * initialError, 8 * Vectors.ROUNDOFF);
      system =
          ReducedSystem.ofChain(
              step,
              initial,
              Vectors.times(slack, system.residuals()),
              14 * Vectors.ROUNDOFF,
              atStart,
              List.of());
    }
    // Where a block's states differ, the folder has only the mean of a reward and not its range.
    List<Column> columns =
        ReducedModel.columnsOf(quotient(), function -> function).stream()
            // The first release, which had no field for the kind of lumping, wrote no rewards of
            // transitions.
            .filter(each -> manifest.has("lumping") || each.kind() != Column.Kind.EARNING)
            // A reward of transitions alone was written with a file of zeros for its states.
            .filter(each -> each.kind() != Column.Kind.REWARD || each.scale() > 0)
            .map(each -> rows == null || each.kind() == Column.Kind.LABEL ? each : each.unbounded())
            .toList();
    Supplier<Model> named =
        new Lazy<>(
            () ->
                rows == null && files.contains("blocks.csv")
                    ? StateList.named(source.type(), states, block -> "block " + block)
                        .model(initial, true, List.of())
                    : withoutVariables(
                        rows == null,
                        StateList.read(
                            reader.folder.resolve(
                                rows == null ? "representatives.csv" : "blocks.csv"),
                            source.type(),
                            states,
                            List.of(),
                            List.of())));
    return new ReducedModel(system, source, columns, new ReducedModel.States(rows, named));
  }

  // One state of a block says nothing of the variables in the others.
  private Model withoutVariables(boolean isOnBlocks, Model model) {
    return isOnBlocks
        ? StateList.named(
                source.type(),
                model.chain().states(),
                block -> "the block of " + model.stateName(block))
            .model(model.initial(), true, List.of())
        : model;
  }

  private Model quotient() {
    for (String name : files) {
      if (name.matches("quotient\\d+\\.[st]rew")
          && !Files.isRegularFile(reader.folder.resolve(name))) {
        throw reader.damaged(name, "this file is missing");
      }
    }
    Model quotient =
        new ModelReader().initial("uniform").read(reader.folder.resolve("quotient.tra"));
    if (quotient.chain().states() != reader.size) {
      throw reader.damaged("quotient.tra", "it should have " + reader.size + " states");
    }
    return quotient;
  }

  private static ReducedSystem arnoldi(
      SparseMatrix step, double[] initial, SparseMatrix rows, double residual, int stride) {
    int size = initial.length;
    double slack = 1 + 2.0 * rows.columns() * Vectors.ROUNDOFF;
    double[] norms = Vectors.times(slack, rows.rowNorms());
    double[] residuals = new double[size];
    residuals[size - 1] = slack * residual;
    // A product with P had at most a term for each state, and Gram-Schmidt a few passes.
    double passes = 8.0 * (size + 8) * Vectors.ROUNDOFF;
    double[] allowances =
        Vectors.times(
            1.01 * stride * ((rows.columns() + 2.0) * Vectors.ROUNDOFF + Stepper.STORAGE_ERROR)
                + passes,
            norms);
    step.forEach(
        (row, column, value) -> allowances[row] += passes * Math.abs(value) * norms[column]);
    allowances[size - 1] += passes * residual;
    ErrorBound atStart = ErrorBound.of(0, Distributions.STORAGE_ERROR + 4 * Vectors.ROUNDOFF);
    return new ReducedSystem(
        step, initial, residuals, allowances, norms, atStart, stride, false, List.of());
  }
}
