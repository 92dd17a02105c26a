/** Markov chains, and the names, labels and rewards that make a model of one. */
@NullMarked
package org.chainfold.chain;

import org.jspecify.annotations.NullMarked;
