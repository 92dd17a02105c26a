/**
 * What every method of shrinking a chain has in common: the interface, its bounds, normalisation.
 */
@NullMarked
package org.chainfold.aggregation;

import org.jspecify.annotations.NullMarked;
