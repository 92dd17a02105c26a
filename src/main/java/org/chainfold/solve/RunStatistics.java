package org.chainfold.solve;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.chainfold.aggregation.ErrorBound;
import org.chainfold.aggregation.Estimate;
import org.chainfold.aggregation.Segment;
import org.chainfold.chain.MarkovChain;
import org.chainfold.chain.Memory;
import org.chainfold.chain.Numbers;
import org.chainfold.exlump.Lumping;
import org.chainfold.linalg.Heap;
import org.chainfold.scheduler.Planner.Offer;
import org.jspecify.annotations.Nullable;

/** The record of a solve: its results so far, which method covered how much, and why. */
final class RunStatistics implements AutoCloseable {

  /** What one method has done. */
  private static final class Share {
    private long steps;
    private double work;
    private int segments;
    private int size;
    private long longest;
    private int stride = 1;
  }

  private final Map<Method, Share> shares = new EnumMap<>(Method.class);
  private final Map<Integer, IntFunction<Result>> results = new TreeMap<>();
  private final Set<String> reasons = new LinkedHashSet<>();
  private final List<Heap.Claim> claims = new ArrayList<>();
  private @Nullable Offer<Method> next;
  private boolean isLumped;
  private int blocks;
  private double lumpingWork;
  private double work;

  private final Problem first;

  /** For the passes of one call, whose memory it holds until it is closed. */
  RunStatistics(Problem first) {
    this.first = first;
    claim(first.bytes());
  }

  void note(String sentence) {
    reasons.add(sentence);
  }

  private void claim(double bytes) {
    claims.add(Heap.claim(bytes));
  }

  static String lumpingNote(Method method, int blocks, BigInteger states) {
    return (method == Method.SYMBOLIC ? "Symbolic" : "Exact")
        + " lumping leaves "
        + Numbers.count(blocks)
        + " of "
        + Numbers.count(states)
        + " states.";
  }

  void lump(Method method, MarkovChain chain, Lumping lumping, double itsWork) {
    note(lumpingNote(method, lumping.blocks(), BigInteger.valueOf(chain.states())));
    claim(lumping.blocks() < chain.states() ? Memory.baseBytes(lumping.quotient()) : 0);
    blocks = lumping.blocks();
    lumpingWork = itsWork;
    work += lumpingWork;
  }

  void expect(Offer<Method> offer, Workspace space) {
    next = offer;
    isLumped |= space.isLumped();
  }

  void add(Method method, Segment segment, Workspace space) {
    Share share = shares.computeIfAbsent(method, unseen -> new Share());
    work += segment.work();
    share.work += segment.work();
    share.steps += segment.steps();
    share.segments += segment.size() > 0 ? 1 : 0;
    share.size = Math.max(share.size, segment.size());
    if (segment.steps() > share.longest) {
      share.longest = segment.steps();
      share.stride = segment.stride();
    }
    isLumped |= space.isLumped();
  }

  void settle(long position) {
    note(
        "The distribution had settled by step "
            + Numbers.count(position)
            + ", so later steps were bounded and not taken.");
  }

  /** Takes the only result, which no integrator has made. */
  void conclude(double[] vector, ErrorBound bound, int size) {
    Timeline.Tally tally = first.tallies().get(0);
    tally.add(vector, bound);
    shares.computeIfAbsent(Method.DIRECT, unseen -> new Share()).size = size;
    finish(first, tally);
  }

  // The size is known only at the end, but a vector that is not wanted is dropped at once.
  void finish(Problem problem, Timeline.Tally tally) {
    results.put(tally.horizon, problem.result(tally)::withSize);
  }

  /** The nominal nanoseconds so far. */
  double work() {
    return work;
  }

  /** The integrator that covered the most steps. */
  private Method leader() {
    return shares.keySet().stream()
        .max(Comparator.comparingLong(method -> share(method).steps))
        .orElse(Method.DIRECT);
  }

  private Share share(Method method) {
    return shares.getOrDefault(method, new Share());
  }

  /** The solution, under the given name or else that of the method that covered the most steps. */
  Solution solution(@Nullable Method name) {
    Share most = share(leader());
    List<String> all = new ArrayList<>(reasons);
    if (shares.size() > 1) {
      all.add(
          shares.keySet().stream()
              .map(
                  method ->
                      method.title()
                          + " covered "
                          + Numbers.count(share(method).steps)
                          + " steps with "
                          + Math.round(100 * share(method).work / Math.max(1, work))
                          + "% of the work")
              .collect(Collectors.joining("; ", "", ".")));
    }
    Method method = name != null ? name : isLumped ? leader().lumped() : leader();
    List<Result> sized = results.values().stream().map(result -> result.apply(most.size)).toList();
    return new Solution(
            method,
            sized,
            all,
            first.settings(),
            most.stride,
            leader() == Method.DIRECT ? 0 : Math.max(0, most.segments - 1),
            "")
        .by(leader())
        .onBlocks(isLumped ? blocks : 0);
  }

  /** The work so far, and the last estimate for what is left if the solve is not finished. */
  Forecast forecast(boolean isFinished) {
    Share most = share(leader());
    Estimate rest =
        isFinished || next == null
            ? new Estimate(0, 0, 0, most.size, most.stride)
            : next.estimate();
    double bound =
        results.values().stream()
            .mapToDouble(result -> result.apply(0).bound().total())
            .max()
            .orElse(0);
    double bytes =
        claims.stream().mapToDouble(Heap.Claim::bytes).sum()
            + (next == null ? 0 : next.estimate().bytes());
    return new Forecast(
        new Estimate(
            work + rest.work(),
            bytes,
            Math.max(bound, rest.leastBound()),
            Math.max(most.size, rest.size()),
            rest.stride()),
        lumpingWork,
        isFinished,
        List.copyOf(reasons));
  }

  @Override
  public void close() {
    claims.forEach(Heap.Claim::close);
  }
}
