/** Sparse and dense kernels, and the threads that run them. Vectors are rows throughout. */
@NullMarked
package org.chainfold.linalg;

import org.jspecify.annotations.NullMarked;
