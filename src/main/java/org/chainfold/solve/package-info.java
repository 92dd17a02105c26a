/** Distributions with a guaranteed error: {@link org.chainfold.solve.Solver} is the way in. */
@NullMarked
package org.chainfold.solve;

import org.jspecify.annotations.NullMarked;
