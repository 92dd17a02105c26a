package org.chainfold.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class KernelChoiceTest {
  @Test
  void takesTheVectorKernelsExactlyWhenTheBuildOffersThem() {
    assertThat(Compute.standard().isVectorized() ? "simd" : "plain")
        .isEqualTo(System.getProperty("expected.kernels"));
  }
}
