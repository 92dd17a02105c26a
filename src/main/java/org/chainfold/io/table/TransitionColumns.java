package org.chainfold.io.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.chainfold.chain.ChainType;
import org.chainfold.chain.Weights;
import org.chainfold.io.matrix.Title;
import org.chainfold.io.matrix.Title.Quantity;
import org.chainfold.io.table.TransitionTitle.Move;
import org.chainfold.io.table.TransitionTitle.Style;
import org.chainfold.io.text.Fields;
import org.chainfold.io.text.Flags;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a table that each hold one transition. Almost any title can be cut in two, so a
 * reading counts by how it fits the states of the others.
 */
final class TransitionColumns {
  private static final String RETITLE =
      "title each transition like 'Well->Ill', and remove other such columns";
  // What a further column may say of a state or a transition, as cost_H and H_U_se do.
  private static final Pattern MEASURE =
      Pattern.compile(
          "(.* )?(costs?|price|reward|utility|util|qalys?)( .*)?"
              + "|.* (se|sd|ci|stderr|variance|lower|upper|lcl|ucl|min|max)( .*)?|(se|sd|ci) .*");
  private static final String UNLIKE =
      " or another; keep one column for each transition, and give different states unlike names";
  private static final String ABBREVIATED = "([cun]|hr|rr)[_.]?\\p{Lu}.*";

  private final Map<TransitionTitle, Move> moves =
      new TreeMap<>(Comparator.comparingInt(title -> title.column().index()));
  private final List<String> doubts = new ArrayList<>();
  private final TransitionTitle example;

  /** Reads titles of one sort, in a table of so many columns. */
  private TransitionColumns(List<TransitionTitle> titles, int columns) {
    example = titles.get(0);
    List<TransitionTitle> open = new ArrayList<>(titles);
    Set<String> names = new HashSet<>();
    // Each settled title makes more states known, so strict and lenient rounds alternate.
    for (int least : new int[] {2, 2, 1, 2, 1}) {
      open.removeIf(title -> settle(title, names, least));
    }
    open.stream()
        .filter(title -> fitting(title, names, 1).size() > 1)
        .forEach(title -> doubt(title, "can be cut into two states in several ways"));
    dropFurther(titles);
    boolean leaveOneState =
        moves.size() == columns
            && moves.values().stream().map(Move::from).distinct().count() == 1
            && (columns < 3 || titles.stream().allMatch(title -> title.core().length() <= 3));
    if (!example.isSpelledOut() && example.quantity().isEmpty() && !leaveOneState) {
      keepJoined();
    }
    unifyCase();
  }

  /** Nothing if the titles do not make a chain. */
  static Optional<TransitionColumns> of(List<Column> columns, Flags flags) {
    List<TransitionTitle> titles = TransitionTitle.of(columns);
    Map<String, List<TransitionTitle>> bySort = new LinkedHashMap<>();
    for (TransitionTitle title : titles) {
      bySort.computeIfAbsent(title.sort(), unseen -> new ArrayList<>()).add(title);
    }
    List<TransitionColumns> sorts =
        bySort.values().stream()
            .map(sort -> new TransitionColumns(sort, columns.size()))
            .filter(TransitionColumns::isChain)
            .toList();
    Optional<TransitionColumns> best =
        sorts.stream()
            .max(
                Comparator.comparing((TransitionColumns sort) -> sort.isAskedFor(flags))
                    .thenComparing(sort -> sort.says().says(Quantity.PROBABILITIES, Quantity.RATES))
                    .thenComparing(sort -> sort.moves.size()));
    best.ifPresent(chosen -> chosen.weigh(titles, sorts, flags));
    return best;
  }

  /** Takes a title's only reading, or the only one with so many known states. */
  private boolean settle(TransitionTitle title, Set<String> names, int least) {
    List<Move> stays = title.readings().stream().filter(Move::stays).toList();
    List<Move> best = title.readings();
    if (best.size() != 1) {
      best = stays.isEmpty() ? fitting(title, names, least) : stays;
    }
    if (best.size() == 1) {
      moves.put(title, best.get(0));
      names.addAll(best.get(0).states());
    }
    return best.size() == 1;
  }

  // A single known letter is too weak a sign: HDL is no transition just because H is a state.
  private static List<Move> fitting(TransitionTitle title, Set<String> names, int least) {
    boolean needsWord = least == 1 && title.style() == Style.NOTHING && title.quantity().isEmpty();
    Predicate<String> isKnown = name -> names.contains(name) && (!needsWord || name.length() > 1);
    return title.readings().stream()
        .filter(move -> move.states().stream().filter(isKnown).count() >= least)
        .toList();
  }

  private static boolean isMeasure(String name) {
    return MEASURE.matcher(Titles.spelled(name)).matches();
  }

  // An age or a time is no measure, as it may also say to whom a weight applies.
  private static boolean isQuantity(String name) {
    return isMeasure(name) || Titles.spelled(name).matches("(.* )?(time|age)( .*)?");
  }

  private void dropFurther(List<TransitionTitle> titles) {
    Set<String> linked = linked();
    Set<String> cores = titles.stream().map(TransitionTitle::core).collect(Collectors.toSet());
    moves.entrySet().removeIf(each -> isFurther(each.getKey(), each.getValue(), linked, cores));
  }

  // A state may be called "Old age", so such a word must stand alone, or beside another title.
  private static boolean isFurther(
      TransitionTitle title, Move move, Set<String> linked, Set<String> cores) {
    List<String> loose = move.states().stream().filter(name -> !linked.contains(name)).toList();
    return (loose.stream().anyMatch(TransitionColumns::isMeasure)
            && extendsOne(title.core(), cores))
        || (title.style() != Style.ARROW
            && ((title.core().matches(ABBREVIATED) && loose.contains(move.from()))
                || loose.stream().anyMatch(name -> isQuantity(name) && name.matches("\\p{L}+"))));
  }

  /** The states that are both left and entered. */
  Set<String> linked() {
    Set<String> linked = new HashSet<>(moves.values().stream().map(Move::from).toList());
    linked.retainAll(moves.values().stream().map(Move::to).collect(Collectors.toSet()));
    return linked;
  }

  private Set<String> states() {
    return moves.values().stream()
        .flatMap(move -> move.states().stream())
        .collect(Collectors.toSet());
  }

  // Titles such as SE and at_risk can be cut in two, but share no state with the chain.
  private void keepJoined() {
    Set<String> joined = linked();
    for (int before = -1; joined.size() > before; ) {
      before = joined.size();
      for (Move move : moves.values()) {
        if (joined.contains(move.from()) || joined.contains(move.to())) {
          joined.addAll(move.states());
        }
      }
    }
    moves.values().removeIf(move -> !joined.contains(move.from()));
  }

  private boolean isChain() {
    return !moves.isEmpty()
        && (example.isSpelledOut()
            || !linked().isEmpty()
            || states().stream().noneMatch(name -> Character.isLowerCase(name.charAt(0))));
  }

  private boolean isAskedFor(Flags flags) {
    if (flags.weights() == Weights.COUNTS) {
      return says().says(Quantity.COUNTS);
    }
    ChainType type = flags.weights() == null ? flags.type() : flags.weights().type();
    return type != null
        && says().says(type == ChainType.CTMC ? Quantity.RATES : Quantity.PROBABILITIES);
  }

  /** Adds the transitions that are titled in another style, and finds what stays in doubt. */
  private void weigh(List<TransitionTitle> titles, List<TransitionColumns> sorts, Flags flags) {
    List<Quantity> held = sorts.stream().map(sort -> sort.says().quantity()).toList();
    if (!isAskedFor(flags) && held.containsAll(List.of(Quantity.PROBABILITIES, Quantity.RATES))) {
      doubts.add(
          "there are columns of probabilities and of rates. Give --weights probabilities if those"
              + " hold the chain; or give --weights rates if these do");
    }
    titles.stream().filter(title -> !title.sort().equals(example.sort())).forEach(this::adopt);
    dropFurther(titles);
    unifyCase();
    String advice = " has another unit of time; convert to one, as rates of 1 a month to 12 a year";
    List<TransitionTitle> timed =
        moves.keySet().stream().filter(t -> !t.period().isEmpty()).toList();
    timed.stream()
        .filter(title -> !title.period().equals(timed.get(0).period()))
        .forEach(title -> doubts.add(title.column().describe() + advice));
    Set<String> names = states();
    Map<Move, TransitionTitle> first = new HashMap<>();
    Set<String> linked = linked();
    Set<String> cores =
        moves.keySet().stream().map(TransitionTitle::core).collect(Collectors.toSet());
    moves.forEach(
        (title, move) -> {
          TransitionTitle twin = first.putIfAbsent(move, title);
          boolean isBare = title.quantity().isEmpty() && !title.isSpelledOut();
          if (move.states().stream()
              .anyMatch(name -> !linked.contains(name) && hasTwin(name, names))) {
            doubt(title, "spells a state in another letter case than others");
          } else if (twin != null) {
            doubt(title, "names the same transition as " + Fields.shown(twin.column().title()));
          } else if (title.style() != Style.ARROW
              && !linked.containsAll(move.states())
              && (extendsOne(title.core(), cores)
                  || move.states().stream().anyMatch(TransitionColumns::isQuantity))) {
            doubt(title, "may be a transition, or say something about another");
          } else if (isBare
              && !linked.contains(move.from())
              && Titles.ofColumn(title.core()).says(Quantity.OTHER)
              && moves.values().stream().filter(other -> other.from().equals(move.from())).count()
                  == 1) {
            doubt(title, "may be a transition, or another quantity");
          }
          move.states().stream()
              .filter(name -> !linked.contains(name))
              .flatMap(name -> names.stream().filter(other -> isVariant(name, other)))
              .map(other -> " may mean the state " + Fields.shown(other) + UNLIKE)
              .forEach(fault -> doubts.add(title.column().describe() + fault));
        });
    titles.stream()
        .filter(title -> !moves.containsKey(title) && isQualified(title, names))
        .forEach(title -> doubt(title, "may be a transition, or say something about another"));
  }

  // "Dead*" is hardly a state beside "Dead", but "MI death" is one if "MI" leads to it.
  private boolean isVariant(String name, String other) {
    String form = "@([^\\pL\\d]|\\p{Lu}\\p{Ll}|(?<=^\\p{Lu})\\p{Ll}).*|.*[^\\pL\\d]@";
    return name.matches(form.replace("@", Pattern.quote(other)))
        && moves.values().stream().noneMatch(m -> m.states().containsAll(List.of(name, other)));
  }

  /** Whether a title may be a transition with more words, as p_SD_old is and p_SD_se is not. */
  private boolean isQualified(TransitionTitle title, Set<String> names) {
    String state = names.stream().map(Titles::spelled).collect(Collectors.joining("|", "(", ")"));
    String core = Titles.spelled(title.core());
    String rest = core.replaceFirst("\\b" + state + " ?(to |2)?" + state + "\\b", "x");
    boolean isWeight =
        title.quantity().equalsIgnoreCase(example.quantity())
            && says().says(Quantity.PROBABILITIES, Quantity.PERCENT, Quantity.RATES);
    return (isWeight || !rest.equals(core))
        && fitting(title, names, 2).isEmpty()
        && !title.core().matches(ABBREVIATED)
        && !isMeasure(rest.replaceFirst("^sd (?!x)", ""));
  }

  // Aa and aa are two states if a transition joins them, or if both are entered and left.
  private void unifyCase() {
    Set<String> linked = linked();
    TreeSet<String> first = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    states().stream().sorted().forEach(first::add);
    if (linked.stream().noneMatch(name -> hasTwin(name, linked))
        && moves.values().stream().noneMatch(move -> hasTwin(move.from(), Set.of(move.to())))) {
      moves.replaceAll((title, move) -> new Move(first.floor(move.from()), first.floor(move.to())));
    }
  }

  private static boolean hasTwin(String name, Set<String> names) {
    return names.stream().anyMatch(other -> !other.equals(name) && other.equalsIgnoreCase(name));
  }

  private static boolean extendsOne(String core, Set<String> cores) {
    return Pattern.compile("[ _.]+")
        .matcher(core)
        .results()
        .anyMatch(
            gap ->
                cores.contains(core.substring(0, gap.start()))
                    || cores.contains(core.substring(gap.end())));
  }

  // To leave out a transition would add its weight to staying, and no sum would show it.
  private void adopt(TransitionTitle title) {
    Set<String> names = states();
    List<Move> known = fitting(title, names, 2);
    boolean isAlike =
        title.quantity().isEmpty()
            || (example.quantity().isEmpty() && title.says().says(Quantity.PROBABILITIES))
            || title.says().quantity() == says().quantity();
    List<Move> leaving =
        title.readings().stream()
            .filter(move -> names.contains(move.from()) && !isQuantity(move.to()))
            .toList();
    if (title.readings().stream()
        .anyMatch(move -> move.states().stream().allMatch(name -> hasTwin(name, names)))) {
      doubt(title, "spells a state in another letter case than others");
    } else if (known.stream().anyMatch(moves::containsValue)) {
      if (title.quantity().equals(example.quantity())) {
        doubt(title, "names the same transition as another");
      }
    } else if (isAlike && known.size() == 1) {
      moves.put(title, known.get(0));
    } else if (isAlike
        && title.readings().size() == 1
        && (title.style() == Style.ARROW || (title.isSpelledOut() && !leaving.isEmpty()))) {
      moves.put(title, title.readings().get(0));
    } else if (!isAlike && !known.isEmpty()) {
      String fault = " holds another quantity than " + example.column().describe();
      doubts.add(title.column().describe() + fault + "; convert them to one");
    } else if (!leaving.isEmpty()
        && (title.style() != Style.NOTHING || title.readings().size() == 1)) {
      doubt(title, "may be a transition, or another quantity");
    }
  }

  private void doubt(TransitionTitle title, String fault) {
    doubts.add(title.column().describe() + " " + fault + "; " + RETITLE);
  }

  /** Why the table cannot be read with certainty; null if it can. */
  @Nullable String doubt() {
    return doubts.isEmpty() ? null : doubts.get(0);
  }

  /** The transition of each column, from left to right. */
  Map<Column, Move> byColumn() {
    Map<Column, Move> all = new LinkedHashMap<>();
    moves.forEach((title, move) -> all.put(title.column(), move));
    return all;
  }

  /** What the titles say that the numbers are. */
  Title says() {
    return example.says();
  }
}
