#include <cstdlib>

#include <gtest/gtest.h>

int main(int argc, char** argv) {
  ::setenv("RC_PARAMS", "seed=1 max_success=300", 0);  // Property tests are the same on every run.
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
