/** Gives out work among rival strategies for one question. */
@NullMarked
package org.chainfold.scheduler;

import org.jspecify.annotations.NullMarked;
