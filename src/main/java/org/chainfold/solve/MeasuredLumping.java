package org.chainfold.solve;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.chainfold.aggregation.AbstractAggregation;
import org.chainfold.aggregation.Phase;
import org.chainfold.aggregation.ReducedSystem;
import org.chainfold.chain.Distributions;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Model;
import org.chainfold.exlump.Lumping;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Planning;
import org.chainfold.linalg.Vectors;
import org.chainfold.smallest.CourseClusters;
import org.chainfold.smallest.Snapshots;
import org.jspecify.annotations.Nullable;

/**
 * Lumpings that are not exact. Their step-wise bound soon says nothing, so their error is measured:
 * it is at most their distance from any solver's distribution, plus that one's bound.
 */
final class MeasuredLumping {
  private static final int COUNT = 40;
  // The rest of the tolerance is for the solves on the small chain that a reader makes.
  private static final double USABLE = 0.98;

  // From one start, metastable groups may fill at the same pace, and other blocks then do a little
  // better. Groups mean more, so they may have this many times the error.
  private static final double PRICE_OF_MEANING = 10;
  private static final int PROBES = 4;
  private static final double PROBE_ACCURACY = 1e-5;
  private static final double MOST_UNMIXED = 0.05;

  private final Model model;
  private final Compute compute;
  private final double aim;
  private final double accuracy;
  private final List<Horizon> wanted;
  private final List<Horizon> horizons;
  private final Snapshots snapshots;

  /** Takes snapshots up to the wanted horizons, which are all steps or all times. */
  MeasuredLumping(Model model, List<Horizon> wanted, Settings settings) {
    this.model = model;
    this.wanted = wanted;
    compute = settings.compute;
    aim = settings.aim();
    accuracy = aim > 0 ? 0.01 * aim : 1e-10;
    Comparator<Horizon> rising = Comparator.comparingDouble(Horizon::length);
    horizons =
        Stream.concat(
                SnapshotRun.upTo(Collections.max(wanted, rising), COUNT, model.chain()).stream(),
                wanted.stream())
            .distinct()
            .sorted(rising)
            .toList();
    snapshots =
        new SnapshotRun(model.chain(), accuracy, compute)
            .add(model.initial(), horizons)
            .snapshots();
  }

  private List<ReducedSystem.Measurement> measure(Lumping lumping, List<Horizon> some) {
    Phase.CHECKING.begin(compute);
    AbstractAggregation aggregation = AbstractAggregation.of(lumping.aggregation());
    List<ChainReading.Reached> found =
        new ChainReading(aggregation.system(), model.chain().rate(), compute)
            .alone(some, accuracy, false);
    int states = model.chain().states();
    List<ReducedSystem.Measurement> measured = new ArrayList<>();
    for (int i = 0; i < some.size(); i++) {
      int row = horizons.indexOf(some.get(i));
      double distance =
          Vectors.distance(
              aggregation.expand(found.get(i).coordinates()),
              snapshots.spread(snapshots.rows()[row], states));
      double bound =
          distance * (1 + states * Vectors.ROUNDOFF)
              + 16 * Vectors.ROUNDOFF
              + snapshots.bounds()[row]
              + found.get(i).bound().total();
      measured.add(
          new ReducedSystem.Measurement(
              some.get(i).kind() == Horizon.Kind.TIME, some.get(i).length(), bound));
    }
    return measured;
  }

  private double bound(Lumping lumping) {
    return measure(lumping, wanted).stream()
        .mapToDouble(ReducedSystem.Measurement::bound)
        .max()
        .orElseThrow();
  }

  /** Whether a lumping meets the tolerance at the wanted horizons. */
  boolean accepts(Lumping lumping) {
    return bound(lumping) <= USABLE * aim;
  }

  /** The lumping with its error at every snapshot. */
  Lumping measured(Lumping lumping) {
    return lumping.with(measure(lumping, horizons));
  }

  /** The weighted lumping with so many blocks, or else with the fewest that meet the tolerance. */
  @Planning
  Lumping weighted(@Nullable Integer blocks) {
    Phase.BUILDING.begin(compute);
    CourseClusters clusters = new CourseClusters(model.chain(), snapshots, compute);
    double[] weights = clusters.weights();
    Function<int[], Lumping> lump =
        blockOf -> Lumping.weighted(model.chain(), blockOf, weights, model.initial(), compute);
    if (blocks != null) {
      int count = clusters.splitTo(blocks);
      Lumping best =
          Collections.min(
              List.of(
                  lump.apply(clusters.improvedPartition(count)),
                  lump.apply(clusters.partition(count))),
              Comparator.comparingDouble(this::bound));
      double allowed = Math.max(PRICE_OF_MEANING * bound(best), 100 * accuracy);
      return measured(
          metastable(blocks, lump)
              .filter(groups -> bound(groups) <= (aim > 0 ? Math.min(aim, allowed) : allowed))
              .findFirst()
              .orElse(best));
    }
    int failed = 0;
    Lumping best = lump.apply(clusters.partition(1));
    while (!accepts(best)) {
      failed = best.blocks();
      int count = clusters.splitTo(2 * failed);
      if (count == failed) {
        return measured(best);
      }
      best = lump.apply(clusters.partition(count));
    }
    // The error does not always fall with the size, so this finds a small one and not the least.
    while (best.blocks() - failed > 1 + best.blocks() / 25) {
      Lumping middle = lump.apply(clusters.partition((failed + best.blocks()) / 2));
      if (accepts(middle)) {
        best = middle;
      } else {
        failed = middle.blocks();
      }
    }
    return measured(best);
  }

  /**
   * Partitions into metastable groups. There is a span after which random starts have mixed within
   * each group, while the chain has hardly left any.
   */
  @Planning
  private Stream<Lumping> metastable(int blocks, Function<int[], Lumping> lump) {
    MarkovChain chain = model.chain();
    double last = horizons.get(horizons.size() - 1).meanSteps(chain);
    List<Horizon> spans =
        LongStream.iterate(4, steps -> steps <= last, steps -> 4 * steps)
            .mapToObj(Horizon::steps)
            .toList();
    if (spans.isEmpty() || blocks == 1) {
      return Stream.empty();
    }
    SnapshotRun run = new SnapshotRun(chain, PROBE_ACCURACY, compute);
    // A high power puts the mass on few states, so that groups get unlike shares.
    IntStream.range(0, PROBES)
        .forEach(
            seed ->
                run.add(
                    Distributions.inProportion(
                        Arrays.stream(Distributions.random(chain.states(), seed))
                            .map(share -> Math.pow(share * chain.states(), 16))
                            .toArray()),
                    spans));
    Snapshots all = run.snapshots();
    return IntStream.range(0, spans.size())
        .boxed()
        .flatMap(
            span -> {
              double[][] rows =
                  IntStream.range(0, PROBES)
                      .mapToObj(probe -> all.rows()[span * PROBES + probe])
                      .toArray(double[][]::new);
              double[] alike = Distributions.uniform(PROBES);
              CourseClusters clusters =
                  new CourseClusters(
                      chain, new Snapshots(all.states(), rows, alike, alike), compute);
              Lumping groups = lump.apply(clusters.improvedPartition(clusters.splitTo(blocks)));
              boolean stays =
                  IntStream.range(0, groups.blocks())
                      .allMatch(
                          block ->
                              (1 - groups.quotient().stepMatrix().get(block, block))
                                      * spans.get(span).length()
                                  < 0.5);
              boolean mixes =
                  Arrays.stream(rows)
                      .allMatch(
                          row ->
                              groups
                                      .from(
                                          Distributions.inProportion(
                                              all.spread(row, chain.states())))
                                      .aggregation()
                                      .initialError()
                                  < MOST_UNMIXED);
              return groups.blocks() == blocks && stays && mixes
                  ? Stream.of(groups)
                  : Stream.empty();
            });
  }
}
