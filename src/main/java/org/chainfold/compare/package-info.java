/** Methods side by side on one model, and advice on which to use. */
@NullMarked
package org.chainfold.compare;

import org.jspecify.annotations.NullMarked;
