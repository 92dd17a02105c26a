/** Formats of binary arrays: UMB and NumPy's. */
@NullMarked
package org.chainfold.io.binary;

import org.jspecify.annotations.NullMarked;
