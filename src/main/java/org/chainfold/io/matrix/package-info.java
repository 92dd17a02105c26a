/**
 * The weights that a file gives, and what they mean: probabilities, percentages, counts or rates.
 */
@NullMarked
package org.chainfold.io.matrix;

import org.jspecify.annotations.NullMarked;
