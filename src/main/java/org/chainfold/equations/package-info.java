/** Linear equations of a chain: elimination, iteration, and the checks that make bounds of them. */
@NullMarked
package org.chainfold.equations;

import org.jspecify.annotations.NullMarked;
