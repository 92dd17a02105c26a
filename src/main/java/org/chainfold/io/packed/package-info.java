/** Compression and archives, which are opened in memory and within limits. */
@NullMarked
package org.chainfold.io.packed;

import org.jspecify.annotations.NullMarked;
