#pragma once

// The element-wise steps of a transformer, each on one row of `size` numbers. On x86-64 each is compiled
// with and without AVX2, and the loader chooses. An output may overlap no other argument.

#include <cstddef>
#include <cstdint>

namespace ragno::encoder {

void add_row(float* row, const float* addend, std::size_t size);

void multiply_rows(const float* a, const float* b, float* product, std::size_t size);

void layer_norm(float* row, const float* gain, const float* bias, float epsilon, std::size_t size);

/// Sets row = softmax(scale × row). `scale` must be positive.
void softmax(float* row, float scale, std::size_t size);

void gelu(float* row, std::size_t size);

/// An affine quantisation: a byte q stands for offset + scale × q.
struct Quantisation {
  float scale;
  float offset;
};

/// Spreads the row's range over all 256 values of a byte.
Quantisation quantise_activations(const float* row, std::uint8_t* bytes, std::size_t size);

struct QuantisedWeights {
  float scale;  ///< A byte q stands for scale × q.
  float sum;    ///< The sum of the weights that the bytes stand for. It is not finite if a weight is not.
};

/// Quantises symmetrically, up to kMaxInt8Weight.
QuantisedWeights quantise_weights(const float* row, std::int8_t* bytes, std::size_t size);

/// Turns the dot products of one quantised input with each row of quantised weights into a layer's output.
void dequantise(const std::int32_t* products, Quantisation input, const float* weight_scales,
                const float* weight_sums, const float* bias, float* row, std::size_t size);

}  // namespace ragno::encoder
