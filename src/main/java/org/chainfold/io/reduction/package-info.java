/** The folder of a reduction: written, and opened again. */
@NullMarked
package org.chainfold.io.reduction;

import org.jspecify.annotations.NullMarked;
