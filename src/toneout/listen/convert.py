"""Whisper's published weights as a CTranslate2 model. CTranslate2's own converter needs PyTorch; this needs NumPy."""

import json
import shutil
from pathlib import Path
from typing import Any

import numpy as np
from ctranslate2.specs import WhisperSpec
from numpy.typing import NDArray
from safetensors.numpy import load_file


class _Weights:
    """The tensors under one name of the checkpoint, and how each kind of layer takes them."""

    def __init__(self, tensors: dict[str, NDArray[Any]], prefix: str) -> None:
        self._tensors, self._prefix = tensors, prefix

    def under(self, name: str) -> "_Weights":
        return _Weights(self._tensors, f"{self._prefix}.{name}")

    def __getitem__(self, name: str) -> NDArray[np.float32]:
        return self._tensors[f"{self._prefix}.{name}"].astype(np.float32)

    def norm(self, spec: Any, name: str) -> None:
        spec.gamma, spec.beta = self[f"{name}.weight"], self[f"{name}.bias"]

    def linear(self, spec: Any, *names: str) -> None:
        """Several projections of one input are stacked into one. Keys have no bias."""
        weights = [self[f"{name}.weight"] for name in names]
        biases = [
            np.zeros(len(weight), np.float32) if name.endswith("k_proj") else self[f"{name}.bias"]
            for name, weight in zip(names, weights, strict=True)
        ]
        spec.weight, spec.bias = np.concatenate(weights), np.concatenate(biases)

    def stack(self, spec: Any) -> None:
        """What the encoder and the decoder have in common."""
        spec.position_encodings.encodings = self["embed_positions.weight"]
        self.norm(spec.layer_norm, "layer_norm")
        for index, layer in enumerate(spec.layer):
            own = self.under(f"layers.{index}")
            own.norm(layer.self_attention.layer_norm, "self_attn_layer_norm")
            own.under("self_attn").linear(layer.self_attention.linear[0], "q_proj", "k_proj", "v_proj")
            own.under("self_attn").linear(layer.self_attention.linear[1], "out_proj")
            own.norm(layer.ffn.layer_norm, "final_layer_norm")
            own.linear(layer.ffn.linear_0, "fc1")
            own.linear(layer.ffn.linear_1, "fc2")


def convert(source: Path, target: Path) -> None:
    """Write an int8 model into the existing folder `target`."""
    config, generation, tokenizer = (
        json.loads((source / f"{name}.json").read_bytes()) for name in ("config", "generation_config", "tokenizer")
    )
    spec = WhisperSpec(
        *(config[f"{side}_{size}"] for side in ("encoder", "decoder") for size in ("layers", "attention_heads"))
    )
    model = _Weights(load_file(source / "model.safetensors"), "model")
    encoder, decoder = model.under("encoder"), model.under("decoder")
    encoder.stack(spec.encoder)
    encoder.linear(spec.encoder.conv1, "conv1")
    encoder.linear(spec.encoder.conv2, "conv2")
    decoder.stack(spec.decoder)
    spec.decoder.embeddings.weight = spec.decoder.projection.weight = decoder["embed_tokens.weight"]
    for index, layer in enumerate(spec.decoder.layer):
        own = decoder.under(f"layers.{index}")
        own.norm(layer.attention.layer_norm, "encoder_attn_layer_norm")
        for linear, names in zip(layer.attention.linear, ("q_proj", "k_proj v_proj", "out_proj"), strict=True):
            own.under("encoder_attn").linear(linear, *names.split())
    spec.config.suppress_ids = generation["suppress_tokens"]
    spec.config.suppress_ids_begin = generation["begin_suppress_tokens"]
    spec.config.alignment_heads = generation["alignment_heads"]
    spec.config.lang_ids = sorted(generation.get("lang_to_id", {}).values())
    spec.register_vocabulary(_vocabulary(tokenizer, config["vocab_size"]))
    spec.validate()
    spec.optimize(quantization="int8")
    spec.save(str(target))
    shutil.copyfile(source / "tokenizer.json", target / "tokenizer.json")


def _vocabulary(tokenizer: dict[str, Any], size: int) -> list[str]:
    """In order of id. Some tokenizers leave out the timestamps, which come last."""
    ids = tokenizer["model"]["vocab"] | {token["content"]: token["id"] for token in tokenizer["added_tokens"]}
    tokens = sorted(ids, key=ids.get)
    return tokens + [f"<|{step * 0.02:.2f}|>" for step in range(size - len(tokens))]
