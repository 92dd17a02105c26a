/** Chebyshev series: long spans in about the square root of their products. */
@NullMarked
package org.chainfold.chebyshev;

import org.jspecify.annotations.NullMarked;
