package org.chainfold.solve;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.chainfold.aggregation.Estimate;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Lazy;
import org.chainfold.chain.LazyModel;
import org.chainfold.chain.SizeLimits;
import org.chainfold.language.Program;
import org.chainfold.language.ProgramSpace;
import org.chainfold.linalg.Internal;
import org.chainfold.matrixfree.FactoredChain;
import org.chainfold.matrixfree.TileWindow;
import org.chainfold.matrixfree.UnbuiltChain;
import org.chainfold.scheduler.Outlook;
import org.chainfold.scheduler.Strategy;
import org.chainfold.symbolic.BlockForm;
import org.chainfold.symbolic.Builder;
import org.chainfold.window.Projection;

/** Prices the forms of a program that have no matrix, as strategies for any question. */
@Internal
public record UnbuiltForms(ProgramSpace space, SizeLimits limits, Settings settings) {
  // These run much code that a new JVM has not compiled, so a small model is built sooner.
  private static final double SET_UP = 1.5e8;
  // About the products that equations take, with the work on their vectors.
  private static final double EQUATIONS = 150;
  // A CTMC's rate is known only once its chain is made.
  private static final double PRODUCTS_OF_A_TIME = 300;

  private static boolean hasFactors(Program program) {
    return program.actions().stream().anyMatch(action -> action.modules().length > 1);
  }

  private static double products(ChainType type, double horizon) {
    return Double.isInfinite(horizon)
        ? EQUATIONS
        : type == ChainType.CTMC ? PRODUCTS_OF_A_TIME : Math.min(horizon, 20 * Math.sqrt(horizon));
  }

  /**
   * What the factors of a synchronous DTMC would take up to a horizon; nothing if it has none that
   * fit.
   */
  public static Optional<Estimate> ofFactors(Program program, double horizon) {
    return Optional.of(program)
        .filter(given -> given.type() == ChainType.DTMC && hasFactors(given))
        .map(FactoredChain::cost)
        .filter(cost -> Double.isFinite(cost.setUp()))
        .map(
            cost ->
                new Estimate(
                    cost.setUp() + products(program.type(), horizon) * cost.product(),
                    cost.bytes(),
                    0,
                    (int) cost.states(),
                    1));
  }

  /**
   * Whether a model is a program with factors, whose matrix may have more entries than the heap
   * holds.
   */
  public static boolean isTooWide(LazyModel source) {
    return source.space() instanceof ProgramSpace space
        && ofFactors(space.program(), 1)
            .filter(
                cost ->
                    !source
                        .limits()
                        .fits(cost.size(), (long) (cost.size() * space.program().branching()), 0))
            .isPresent();
  }

  /** The strategies among some that store no matrix, and the one that they wait for. */
  public static List<Strategy> only(List<Strategy> all) {
    return all.stream()
        .filter(each -> Set.of("factors", "blocks", "tiles", "count").contains(each.name()))
        .toList();
  }

  /**
   * Tiles begin large and lack shift-and-invert, so they are slow to see that no window will do.
   */
  public static Strategy untilHopeless(Strategy any, BooleanSupplier isSeen) {
    return any.name().equals("tiles") ? any.until(isSeen) : any;
  }

  private double setUp() {
    return settings.method == Method.MATRIX_FREE ? 0 : settings.compute.threshold(SET_UP);
  }

  /**
   * The factors and the blocks, each of which has all states.
   *
   * @param horizon infinite for equations
   * @param use returns whether the question is settled
   */
  public List<Strategy> whole(Builder builder, double horizon, Predicate<UnbuiltChain> use) {
    if (!settings.method.needsOnlyProducts()
        || settings.mode != Settings.Mode.AUTO
        || space.mayBeInfinite()) {
      return List.of();
    }
    double products = products(space.type(), horizon);
    Supplier<FactoredChain.Cost> cost = new Lazy<>(() -> FactoredChain.cost(space.program()));

    Strategy factors =
        new Strategy(
                "factors",
                account -> priced(account, cost.get().setUp(), products * cost.get().product()),
                () -> use.test(new FactoredChain(space, settings.compute)))
            .once(
                () ->
                    hasFactors(space.program())
                        && !(limits.isChosen()
                            && cost.get().states() > (double) limits.maxStates()));
    Supplier<BlockForm> form = () -> Objects.requireNonNull(builder.blocks());
    Strategy blocks =
        new Strategy(
                "blocks",
                account -> priced(account, form.get().setUp(), products * form.get().product()),
                () -> use.test(form.get().chain(space.program().absorbing())))
            .once(() -> builder.blocks() != null);
    return List.of(factors.until(builder::isReady), blocks.until(builder::isReady));
  }

  private Outlook priced(Strategy.Account account, double making, double solving) {
    double first = setUp() + making;
    Outlook about = account.about(Math.max(first + solving - account.spent(), account.spent() / 4));
    return Double.isInfinite(making) ? Outlook.WAITING : about.after(first - account.spent());
  }

  /** The window of tiles, whose use is given the loop that it must grow by. */
  public List<Strategy> tiles(Builder builder, BiPredicate<TileWindow, Projection> use) {
    if (space.type() != ChainType.CTMC
        || settings.mode == Settings.Mode.BUILD
        || !(settings.method.needsOnlyProducts() || settings.method == Method.WINDOW)) {
      return List.of();
    }
    Projection projection = new Projection(limits).toAHorizon();
    return List.of(
        new Strategy(
                "tiles",
                account ->
                    projection.outlook(
                        account, Math.max(setUp(), builder.firstStep()), settings.compute),
                () ->
                    TileWindow.of(space, limits, settings.compute)
                        .filter(window -> use.test(window, projection))
                        .isPresent())
            .until(builder::isReady));
  }
}
