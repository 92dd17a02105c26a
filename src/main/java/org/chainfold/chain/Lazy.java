package org.chainfold.chain;

import java.util.function.Supplier;
import org.chainfold.linalg.Internal;
import org.jspecify.annotations.Nullable;

/** A value that is made once, when it is first asked for. */
@Internal
public final class Lazy<T> implements Supplier<T> {
  private final Supplier<T> make;
  private @Nullable T value;

  public Lazy(Supplier<T> make) {
    this.make = make;
  }

  @Override
  public synchronized T get() {
    value = value != null ? value : make.get();
    return value;
  }
}
