package org.chainfold.smallest;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import org.chainfold.diagram.Residues;
import org.chainfold.linalg.Compute;
import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Prices;

/**
 * The dimension of the span of p_0, p_0 Q, p_0 Q^2, .. as a function sees it (Wiedemann, 1986).
 * That is the length of the shortest recurrence for the numbers p_0 Q^k f, which the algorithm of
 * Berlekamp and Massey finds from twice as many terms. No length that it gives is too large.
 */
@Internal
public final class Wiedemann {
  // A recurrence that is too short predicts a further term with a chance of about 2^-61.
  private static final int CONFIRMATIONS = 16;

  private final LongArrayList terms = new LongArrayList();
  private long[] recurrence = {1};
  private long[] previous = {1};
  private long previousInverse = 1;
  private int shift = 1;
  private int length;

  private Wiedemann() {}

  /** The dimension, or a number above {@code most} as soon as it is known to exceed that. */
  public static int dimension(ModularChain chain, long[] function, int most, Compute compute) {
    Wiedemann search = new Wiedemann();
    long[] vector = chain.start();
    long[] next = new long[vector.length];
    int limit = (int) Math.min(chain.size(), most + 1L);
    while (search.length < limit && search.terms.size() < 2L * search.length + CONFIRMATIONS) {
      long sum = 0;
      for (int place = 0; place < vector.length; place++) {
        sum = Residues.accumulate(sum, vector[place], function[place]);
      }
      search.take(Residues.reduced(sum));
      chain.apply(vector, next, compute);
      long[] spare = vector;
      vector = next;
      next = spare;
      compute.forecast(
          Prices.MODULAR_PRODUCT
              * (2.0 * limit - search.terms.size())
              * (chain.entries() + chain.size() + 2.0 * limit));
      compute.report("seeking the least exact size, now at", search.length, limit);
    }
    compute.forecast(0);
    return search.length;
  }

  private void take(long term) {
    terms.add(term);
    long[] all = terms.elements();
    int last = terms.size() - 1;
    long sum = 0;
    for (int i = 0; i <= Math.min(length, recurrence.length - 1); i++) {
      sum = Residues.accumulate(sum, recurrence[i], all[last - i]);
    }
    long miss = Residues.reduced(sum);
    if (miss != 0) {
      long factor = Residues.minus(0, Residues.times(miss, previousInverse));
      long[] mended =
          Arrays.copyOf(recurrence, Math.max(recurrence.length, previous.length + shift));
      for (int i = 0; i < previous.length; i++) {
        mended[i + shift] =
            Residues.reduced(Residues.accumulate(mended[i + shift], factor, previous[i]));
      }
      if (2 * length <= last) {
        length = last + 1 - length;
        previous = recurrence;
        previousInverse = Residues.inverse(miss);
        shift = 0;
      }
      recurrence = mended;
    }
    shift++;
  }
}
