package org.chainfold.chain;

import org.chainfold.linalg.Internal;
import org.chainfold.linalg.Vectors;

/**
 * Orders keys of several words, none of them negative. It passes over the bits that all keys share,
 * which in packed states are most; fastutil's sorts read them all.
 */
@Internal
public final class RadixSort {
  private static final int DIGIT_BITS = 11;
  private static final int DIGITS = 1 << DIGIT_BITS;

  private RadixSort() {}

  /** The numbers of the first keys of an array, from the least key to the largest. */
  public static int[] order(long[] keys, int words, int count) {
    int[] order = new int[count];
    for (int place = 0; place < count; place++) {
      order[place] = place;
    }
    int[] spareOrder = new int[count];
    long[] word = new long[count];
    long[] spareWord = new long[count];
    for (int index = words - 1; index >= 0; index--) {
      long varying = gather(keys, words, index, order, word);
      while (varying != 0) {
        int shift = Long.numberOfTrailingZeros(varying);
        varying &= ~((DIGITS - 1L) << shift);
        distribute(shift, word, order, spareWord, spareOrder);
        long[] sortedWord = spareWord;
        spareWord = word;
        word = sortedWord;
        int[] sortedOrder = spareOrder;
        spareOrder = order;
        order = sortedOrder;
      }
    }
    return order;
  }

  /** The keys in an order. */
  public static long[] gathered(long[] keys, int words, int[] order) {
    long[] gathered = new long[order.length * words];
    for (int place = 0; place < order.length; place++) {
      for (int i = 0; i < words; i++) {
        gathered[place * words + i] = keys[order[place] * words + i];
      }
    }
    return gathered;
  }

  /** Returns the bits in which the words differ. */
  private static long gather(long[] keys, int words, int index, int[] order, long[] word) {
    long varying = 0;
    for (int place = 0; place < order.length; place++) {
      word[place] = keys[order[place] * words + index];
      varying |= word[place] ^ word[0];
    }
    return varying;
  }

  private static void distribute(
      int shift, long[] word, int[] order, long[] toWord, int[] toOrder) {
    int[] next = new int[DIGITS + 1];
    for (long each : word) {
      next[1 + ((int) (each >>> shift) & (DIGITS - 1))]++;
    }
    Vectors.accumulate(next);
    for (int from = 0; from < word.length; from++) {
      int to = next[(int) (word[from] >>> shift) & (DIGITS - 1)]++;
      toWord[to] = word[from];
      toOrder[to] = order[from];
    }
  }
}
