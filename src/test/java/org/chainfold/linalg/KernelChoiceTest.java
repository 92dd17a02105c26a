package org.chainfold.linalg;

import org.junit.jupiter.api.Test;
import static org.assertj.core.api.Assertions.assertThat;
class KernelChoiceTest {
  @Test
  void takesTheVectorKernelsExactlyWhenTheBuildOffersThem() {
    assertThat(Compute.standard().isVectorized() ? "simd" : "plain").isEqualTo(System.getProperty("expected.kernels"));
  }
}
