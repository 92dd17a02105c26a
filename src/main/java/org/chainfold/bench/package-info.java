/** JMH benchmarks, and the running and summing up of them. Each checks its answer once a fork. */
@NullMarked
package org.chainfold.bench;

import org.jspecify.annotations.NullMarked;
