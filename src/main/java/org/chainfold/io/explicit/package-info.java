/** Formats with a fixed grammar: the explicit files of PRISM, Storm and MRMC, and Matrix Market. */
@NullMarked
package org.chainfold.io.explicit;

import org.jspecify.annotations.NullMarked;
