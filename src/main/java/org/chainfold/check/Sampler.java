package org.chainfold.check;

import it.unimi.dsi.fastutil.HashCommon;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.random.RandomGenerator;
import org.apache.commons.math3.random.Well19937c;
import org.chainfold.chain.InputException;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.chain.Numbers;
import org.chainfold.chain.StateSpace;
import org.chainfold.language.ProgramSpace;
import org.chainfold.language.Term;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Meter;
import org.chainfold.linalg.SparseMatrix;
import org.chainfold.scheduler.TimeLimit;

/** Draws what is uncertain, and answers properties for each sample. */
final class Sampler {
  private final LazyModel model;
  private final Properties properties;
  private final Options options;
  private final Uncertainty uncertainty;
  private final Map<String, double[]> draws = new LinkedHashMap<>();
  private final ParametricChecker checker;

  Sampler(LazyModel model, Properties properties, Options options, Uncertainty uncertainty) {
    this.model = model;
    this.properties = properties;
    this.options = options;
    this.uncertainty = uncertainty;
    // Each constant has a stream of its own, so that more samples or constants leave its draws as
    // they were.
    uncertainty.priors.forEach(
        (name, prior) ->
            draws.put(name, prior.drawnBy(stream(name.hashCode())).sample(uncertainty.samples)));
    checker =
        new ParametricChecker(
            model,
            properties,
            options,
            List.copyOf(draws.keySet()),
            List.of(Map.of()),
            uncertainty.samples);
  }

  private RandomGenerator stream(int number) {
    return new Well19937c(
        new SplittableRandom(
                HashCommon.mix(uncertainty.seed) + HashCommon.murmurHash3((long) number))
            .ints(64)
            .toArray());
  }

  List<Spread> run() {
    requireUncertain();
    Map<String, String> open = uncertainty.means();
    open.keySet()
        .removeIf(
            name ->
                options.constants().containsKey(name)
                    || properties.file().constants().stream()
                        .noneMatch(each -> each.name().equals(name) && each.definition() == null));
    List<Answer> usual = new Checker(model, options.with(open)).check(properties);
    for (int place = 0; place < usual.size(); place++) {
      if (usual.get(place).kind() == Answer.Kind.ERROR) {
        throw new InputException(usual.get(place).problem().orElseThrow());
      }
      if (usual.get(place).kind() == Answer.Kind.RANGE) {
        throw new InputException(
            properties.about(
                properties.asked().get(place),
                "the values of several states have no one spread; choose a start with --initial"));
      }
    }
    double[][] values = new double[usual.size()][uncertainty.samples];
    List<List<String>> problems =
        Stream.<List<String>>generate(ArrayList::new).limit(usual.size()).toList();
    Compute compute = options.settings().compute;
    int[] done = {0};
    Consumer<List<Answer>> take =
        answers -> {
          Meter.checkpoint();
          for (int place = 0; place < answers.size(); place++) {
            values[place][done[0]] =
                answers.get(place).kind() == Answer.Kind.RANGE
                    ? Double.NaN
                    : answers.get(place).value();
            answers.get(place).problem().ifPresent(problems.get(place)::add);
          }
          compute.report("sampling", ++done[0], uncertainty.samples);
        };
    BooleanSupplier isShareable =
        () ->
            draws.isEmpty()
                ? model.build().chain().weights().entries() < ParametricChecker.MOST_SHARED
                : checker.isShareable();
    TimeLimit.orBest(
        () -> InOrder.run(uncertainty.samples, isShareable, compute, this::sample, take),
        () -> false);
    return IntStream.range(0, usual.size())
        .mapToObj(
            place ->
                new Spread(
                    usual.get(place),
                    draws,
                    Arrays.copyOf(values[place], done[0]),
                    done[0] < uncertainty.samples
                        ? properties.about(
                            properties.asked().get(place),
                            "the run was stopped after "
                                + Numbers.count(done[0])
                                + " samples; give it more time")
                        : problems.get(place).isEmpty()
                            ? ""
                            : Numbers.count(problems.get(place).size())
                                + " samples are missing or imprecise; the first: "
                                + problems.get(place).get(0)))
        .toList();
  }

  private void requireUncertain() {
    if (draws.isEmpty()) {
      Model table = model.space() instanceof StateSpace.Built built ? built.model() : null;
      if (table == null || table.chain().counts() == null) {
        throw new InputException(
            "the model is no table of counts; vary its constants, or if its numbers are counts, say"
                + " so with --weights counts");
      }
      table.requireOneChain("--vary counts");
      return;
    }
    Names names =
        new Names(
            model.space() instanceof ProgramSpace space ? space.outline() : model.build(),
            null,
            properties.file(),
            options.constants());
    for (String name : draws.keySet()) {
      if (names.typeOf(name) != Term.Type.DOUBLE) {
        throw new InputException(
            name
                + " is of type "
                + names.typeOf(name)
                + ", and the distributions give doubles; sweep it with --const");
      }
    }
  }

  private List<Answer> sample(int number, Compute compute) {
    Options own = options.on(compute);
    if (draws.isEmpty()) {
      return new Checker(LazyModel.of(redrawn(model.build(), stream(number))), own)
          .check(properties);
    }
    Map<String, String> values = new LinkedHashMap<>();
    draws.forEach((name, drawn) -> values.put(name, Double.toString(drawn[number])));
    try {
      draws.forEach((name, drawn) -> ParametricChecker.finite(name, drawn[number]));
      List<Answer> answers = checker.at(properties, own, values);
      answers.stream()
          .filter(each -> each.kind() == Answer.Kind.ERROR)
          .forEach(
              each -> {
                throw new InputException(each.problem().orElseThrow());
              });
      return answers;
    } catch (InputException fault) {
      throw new InputException(
              fault.getMessage()
                  + ". If the draw is to blame, choose a distribution that cannot give it")
          .at("sample " + (number + 1) + ", with " + values.toString().replaceAll("[{}]", ""));
    }
  }

  /**
   * Gamma variates in proportion are a Dirichlet variate. A move that was never seen stays
   * impossible.
   */
  private static Model redrawn(Model table, RandomGenerator random) {
    SparseMatrix counts = Objects.requireNonNull(table.chain().counts());
    double[] weights = new double[counts.entries()];
    Arrays.setAll(
        weights,
        entry -> Math.max(1e-200, new GammaDistribution(random, counts.value(entry), 1).sample()));
    MarkovChain chain =
        MarkovChain.proportional(
            new SparseMatrix(counts.columns(), counts.startArray(), counts.columnArray(), weights));
    return table.reweighted(chain, table.valuations(), reward -> reward.on(chain.weights()));
  }
}
