package org.chainfold.language.prism;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.WritableToken;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.antlr.v4.runtime.misc.Interval;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.chainfold.chain.InputException;
import org.chainfold.chain.Numbers;
import org.chainfold.language.Expr;
import org.chainfold.language.prism.syntax.PrismLexer;
import org.chainfold.language.prism.syntax.PrismParser;
import org.jspecify.annotations.Nullable;

/** Runs the generated parser, and turns its complaints and unsupported models into sentences. */
final class Syntax {

  static final int MAX_BRACKETS = 1_000;
  private static final int MAX_QUOTED = 100;
  // A token and its share of the parse tree take about this much.
  private static final int BYTES_PER_TOKEN = 1_500;
  private static final Map<String, Integer> TYPE_WORDS =
      Map.of("dtmc", PrismLexer.DTMC, "ctmc", PrismLexer.CTMC, "mdp", PrismLexer.NONDETERMINISTIC);
  private static final Pattern ITEM_END =
      Pattern.compile(";|endmodule|endinit|endrewards|endsystem");
  private static final Pattern ITEM_START =
      Pattern.compile("const|rate|prob|formula|label|global|module|init|rewards|system|<EOF>");

  private Syntax() {}

  static PrismParser.ModelContext model(String text) {
    return parser(text).model();
  }

  static Expr expression(String text) {
    return ExpressionReader.read(parser(text).value().expr());
  }

  static InputException error(int line, String message) {
    return Expr.error(line, message);
  }

  static InputException error(ParserRuleContext where, String message) {
    return error(where.getStart().getLine(), message);
  }

  /** The source text of a piece, on one line and cut short if need be. */
  static String quote(ParserRuleContext piece) {
    int from = piece.getStart().getStartIndex();
    int to = piece.getStop().getStopIndex();
    String text =
        piece
            .getStart()
            .getInputStream()
            .getText(Interval.of(from, Math.min(to, from + MAX_QUOTED)));
    return text.replaceAll("\\s+", " ") + (to > from + MAX_QUOTED ? " ..." : "");
  }

  private static PrismParser parser(String text) {
    CommonTokenStream tokens = new CommonTokenStream(new PrismLexer(CharStreams.fromString(text)));
    long mostTokens = Runtime.getRuntime().maxMemory() / BYTES_PER_TOKEN;
    int brackets = 0;
    for (Token token = tokens.LT(1); token.getType() != Token.EOF; token = tokens.LT(1)) {
      markTypeInCapitals(tokens);
      refuseUnsupported(token);
      brackets +=
          token.getType() == PrismLexer.OPEN ? 1 : token.getType() == PrismLexer.CLOSE ? -1 : 0;
      if (brackets > MAX_BRACKETS) {
        throw error(
            token.getLine(),
            "brackets nest deeper than the limit of "
                + Numbers.count(MAX_BRACKETS)
                + "; flatten the expression");
      } else if (token.getTokenIndex() > mostTokens) {
        throw error(
            token.getLine(),
            "the model's text is too long for the heap; raise it with JAVA_OPTS=-Xmx<size>");
      }
      tokens.consume();
    }
    tokens.seek(0);
    PrismParser parser = new PrismParser(tokens);
    parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
    parser.removeErrorListeners();
    parser.addErrorListener(new FirstErrorEnds(parser));
    return parser;
  }

  // CTMC is a name like any other, except where no name can stand: alone between two items.
  private static void markTypeInCapitals(CommonTokenStream tokens) {
    Token token = tokens.LT(1);
    Integer type = TYPE_WORDS.get(token.getText().toLowerCase(Locale.ROOT));
    if (type != null
        && (tokens.index() == 0 || ITEM_END.matcher(tokens.LT(-1).getText()).matches())
        && ITEM_START.matcher(tokens.LT(2).getText()).matches()) {
      ((WritableToken) token).setType(type);
    }
  }

  private static void refuseUnsupported(Token token) {
    String why =
        switch (token.getType()) {
          case PrismLexer.NONDETERMINISTIC ->
              "belongs to a nondeterministic model (an MDP), not a Markov chain. Resolve the"
                  + " choices and declare it a dtmc, or export the chain of one strategy with:"
                  + " prism MODEL -pf 'Pmax=? [ F \"goal\" ]' -exportstrat"
                  + " chain.tra:type=induced,reach=false -exportmodel chain.sta,lab";
          case PrismLexer.TIMED ->
              "belongs to a timed model (a PTA), not a Markov chain. Give the delays rates and"
                  + " declare it a ctmc";
          default -> "";
        };
    if (!why.isEmpty()) {
      throw error(token.getLine(), "'" + token.getText() + "' " + why);
    }
  }

  private static final class FirstErrorEnds extends BaseErrorListener {
    private static final int MAX_ALTERNATIVES = 6;

    private final PrismParser parser;

    FirstErrorEnds(PrismParser parser) {
      this.parser = parser;
    }

    @Override
    public void syntaxError(
        Recognizer<?, ?> recognizer,
        Object symbol,
        int line,
        int column,
        String message,
        @Nullable RecognitionException cause) {
      Token token = (Token) symbol;
      String found = token.getType() == Token.EOF ? "end of the text" : "'" + token.getText() + "'";
      String after =
          token.getTokenIndex() == 0
              ? ""
              : " after '" + parser.getTokenStream().get(token.getTokenIndex() - 1).getText() + "'";
      IntervalSet expected = parser.getExpectedTokens();
      boolean isShortList =
          expected.size() <= MAX_ALTERNATIVES
              && !expected.contains(token.getType())
              && token.equals(parser.getCurrentToken());
      String advice =
          isShortList
              ? "expected " + expected.toString(parser.getVocabulary()).replaceAll("^\\{|}$", "")
              : "look for a missing operator, bracket or ';' before it";
      throw error(
          line, "unexpected " + found + after + " at column " + (column + 1) + "; " + advice);
    }
  }
}
