#include "encoder/bert/linear.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/expects.hpp"

namespace ragno::encoder {
namespace {

/// Returns the square root of each column's norm. Dividing a column by it, and multiplying its input by it,
/// splits an outlier's magnitude evenly between the weights and the activations.
std::vector<float> equalising_scales(MatrixView<const float> weights) {
  std::vector<float> scales(weights.columns);
  std::vector<float> squares(weights.columns);
  for (std::size_t i = 0; i < weights.rows; ++i) {
    multiply_rows(weights.row(i), weights.row(i), squares.data(), weights.columns);
    add_row(scales.data(), squares.data(), weights.columns);
  }
  for (float& scale : scales) scale = std::sqrt(std::sqrt(scale + 1e-12F));
  return scales;
}

template <class T>
T* grown(std::vector<T>& buffer, std::size_t size) {
  if (buffer.size() < size) buffer.resize(size);
  return buffer.data();
}

}  // namespace

Linear::Linear(Safetensors& weights, const std::string& name, std::size_t inputs, std::size_t outputs)
    : weights_{weights.tensor(name + ".weight", {outputs, inputs}).data(), outputs, inputs},
      bias_(weights.tensor(name + ".bias", {outputs})) {}

void Linear::apply(MatrixView<const float> input, MatrixView<float> output,
                   LinearWorkspace& workspace) const {
  expects(input.rows == output.rows && input.columns == weights_.columns && output.columns == weights_.rows);
  if (workspace.precision == Precision::int8) return apply_int8(input, output, workspace);
  multiply_transposed(input, weights_, output);
  for (std::size_t i = 0; i < output.rows; ++i) add_row(output.row(i), bias_.data(), output.columns);
}

Linear::Int8Weights Linear::quantised() const {
  const std::size_t inputs = weights_.columns;
  Int8Weights int8{.input_scales = equalising_scales(weights_)};
  std::vector<float> inverses;
  for (const float scale : int8.input_scales) inverses.push_back(1 / scale);

  int8.bytes.resize(weights_.rows * inputs);
  std::vector<float> row(inputs);
  bool is_finite = true;
  for (std::size_t i = 0; i < weights_.rows; ++i) {
    multiply_rows(weights_.row(i), inverses.data(), row.data(), inputs);
    const auto [scale, sum] = quantise_weights(row.data(), &int8.bytes[i * inputs], inputs);
    int8.scales.push_back(scale);
    int8.sums.push_back(sum);
    is_finite = is_finite && std::isfinite(sum + bias_[i]);
  }
  // A weight that is not finite must show in the result. The next layer's quantisation could hide one NaN,
  // but not a whole row of them.
  if (!is_finite) std::ranges::fill(int8.scales, std::numeric_limits<float>::quiet_NaN());
  return int8;
}

void Linear::apply_int8(MatrixView<const float> input, MatrixView<float> output,
                        LinearWorkspace& workspace) const {
  std::call_once(quantise_once_, [this] { int8_ = quantised(); });
  const std::size_t tokens = input.rows;
  float* row = grown(workspace.row, input.columns);
  Quantisation* quantisations = grown(workspace.quantisations, tokens);
  const MatrixView<std::uint8_t> bytes{grown(workspace.bytes, tokens * input.columns), tokens, input.columns};
  const MatrixView<std::int32_t> products{grown(workspace.products, tokens * output.columns), tokens,
                                          output.columns};

  for (std::size_t i = 0; i < tokens; ++i) {
    multiply_rows(input.row(i), int8_.input_scales.data(), row, input.columns);
    quantisations[i] = quantise_activations(row, bytes.row(i), input.columns);
  }
  multiply_transposed(bytes, {int8_.bytes.data(), weights_.rows, weights_.columns}, products);
  for (std::size_t i = 0; i < tokens; ++i) {
    dequantise(products.row(i), quantisations[i], int8_.scales.data(), int8_.sums.data(), bias_.data(),
               output.row(i), output.columns);
  }
}

}  // namespace ragno::encoder
