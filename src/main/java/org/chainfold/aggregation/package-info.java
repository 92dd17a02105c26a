/** What all methods of shrinking a chain share: the interface, its bounds, normalisation. */
@NullMarked
package org.chainfold.aggregation;

import org.jspecify.annotations.NullMarked;
