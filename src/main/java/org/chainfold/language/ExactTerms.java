package org.chainfold.language;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.fraction.BigFraction;
import org.chainfold.chain.Rationals;
import org.chainfold.equations.ExactChain;
import org.chainfold.linalg.Internal;

/**
 * The values of terms in fractions, from the digits that the file holds. Conditions and ints are as
 * the explorer finds them, since they define the chain.
 */
@Internal
public final class ExactTerms {
  private static final int MOST_BITS = 1 << 14;

  private final Map<Term, BigFraction> literals = new IdentityHashMap<>();
  private final boolean rounds;

  /** One that refuses all that is no fraction. */
  public ExactTerms() {
    this(false);
  }

  /** If {@code rounds}, the smallest part of a term that is no fraction is taken as its double. */
  ExactTerms(boolean rounds) {
    this.rounds = rounds;
  }

  /**
   * The value of a term in a state.
   *
   * @throws ExactChain.OutOfReach if it is no fraction, or too long a one
   */
  public BigFraction of(Term term, int[] state) {
    try {
      return exactly(term, state);
    } catch (ExactChain.OutOfReach noFraction) {
      require(rounds);
      return Rationals.meant(term.doubles().applyAsDouble(state));
    }
  }

  private BigFraction exactly(Term term, int[] state) {
    if (term.type() != Term.Type.DOUBLE) {
      return new BigFraction((long) term.doubles().applyAsDouble(state));
    } else if (term instanceof Term.Application applied) {
      return calculated(applied, state);
    }
    BigFraction known = literals.get(term);
    if (known == null) {
      if (term instanceof Term.Literal literal && literal.calculation != null) {
        known = of(literal.calculation, state);
      } else if (term instanceof Term.Literal literal && literal.digits != null) {
        known = decimal(literal.digits);
      } else {
        known = ExactChain.of(term.constantValue());
      }
      literals.put(term, known);
    }
    return known;
  }

  private static BigFraction decimal(String digits) {
    try {
      BigDecimal value = new BigDecimal(digits);
      require(Math.abs((long) value.scale()) < MOST_BITS / 4);
      return Rationals.of(value);
    } catch (NumberFormatException notFinite) {
      throw new ExactChain.OutOfReach();
    }
  }

  private static void require(boolean isInReach) {
    if (!isInReach) {
      throw new ExactChain.OutOfReach();
    }
  }

  private static long bits(BigFraction value) {
    return (long) value.getNumerator().bitLength() + value.getDenominator().bitLength();
  }

  private BigFraction calculated(Term.Application term, int[] state) {
    List<Term> parts = term.operands();
    if (term.operator() == Operator.IF) {
      return of(parts.get(parts.get(0).bools().test(state) ? 1 : 2), state);
    }
    List<BigFraction> values = parts.stream().map(part -> of(part, state)).toList();
    BigFraction a = values.get(0);
    BigFraction b = values.get(values.size() - 1);
    require(bits(a) + bits(b) < MOST_BITS);
    return switch (term.operator()) {
      case NEGATE -> a.negate();
      case PLUS -> a.add(b);
      case MINUS -> a.subtract(b);
      case TIMES -> a.multiply(b);
      case DIVIDE -> {
        require(!b.equals(BigFraction.ZERO));
        yield a.divide(b);
      }
      case MIN -> Collections.min(values);
      case MAX -> Collections.max(values);
      case POWER -> {
        require(
            b.getDenominator().equals(BigInteger.ONE)
                && Math.abs(b.doubleValue()) * (double) bits(a) < MOST_BITS);
        require(b.intValue() >= 0 || !a.equals(BigFraction.ZERO));
        yield a.pow(b.intValue());
      }
      default -> throw new ExactChain.OutOfReach();
    };
  }

  /** Whether {@link Rationals#meant} recovers a term's fraction from its double in a state. */
  public boolean isMeant(Term term, int[] state) {
    try {
      double value = term.doubles().applyAsDouble(state);
      return !Double.isFinite(value) || of(term, state).equals(Rationals.meant(value));
    } catch (ArithmeticException notEvaluatedThere) {
      return true;
    } catch (ExactChain.OutOfReach noFraction) {
      return false;
    }
  }
}
