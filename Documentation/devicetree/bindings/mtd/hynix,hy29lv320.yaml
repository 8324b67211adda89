# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/mtd/hynix,hy29lv320.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Hynix HY29LV320 and NEC uPD29F03220xAL parallel NOR flash

maintainers:
  - Mtddrivers maintainers <maintainers@users.noreply.mtddrivers.example>

description:
  32 Mbit NOR flash with the AMD command set, on a memory bus. The chip itself
  tells whether it is the top-boot or the bottom-boot variant. The NEC parts
  have two banks, and one bank can be read while the other is busy.

properties:
  compatible:
    enum:
      - hynix,hy29lv320
      - nec,upd29f032202al
      - nec,upd29f032203al
      - nec,upd29f032204al

  reg:
    description: The chip's address range, at least 4 MiB for each chip.
    maxItems: 1

  bank-width:
    description:
      Width of the data bus in bytes. 1 is an NEC part in byte mode, 2 is one
      chip in word mode, and 4 is two equal chips in word mode side by side.
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 2, 4]

  big-endian:
    description: DQ15-8 carry the byte at the lower address.
    type: boolean

  little-endian:
    description: DQ7-0 carry the byte at the lower address.
    type: boolean

  linux,mtd-name:
    $ref: /schemas/types.yaml#/definitions/string
    description: Name of the device, in place of label.

  linux,part-probe:
    $ref: /schemas/types.yaml#/definitions/string-array
    description: The partition parsers to try, in place of the default ones.

  read-only:
    description:
      The chip must never be programmed, erased, locked or unlocked, and neither
      must its one-time-programmable area.
    type: boolean

  reset-gpios:
    description: RESET#, active low.
    maxItems: 1

  wp-gpios:
    description:
      Drives WP#/ACC at logic levels, active low. If the board has no such GPIO
      and ties the pin low, a Hynix chip cannot change its sector protection.
    maxItems: 1

  rdy-gpios:
    description: RY/BY#, asserted when the chip is ready. It needs a pull-up.
    maxItems: 1

  acc-gpios:
    description:
      A switch that, when asserted, puts the acceleration voltage on WP#/ACC
      (Hynix 11.5 to 12.5 V, NEC 8.5 to 9.5 V). It must settle within 6 us.
    maxItems: 1

  vid-gpios:
    description:
      A switch that, when asserted, puts 11.5 to 12.5 V on RESET# so that
      sector protection can be changed. It must settle within 6 us.
    maxItems: 1

required:
  - compatible
  - reg
  - bank-width

allOf:
  - $ref: mtd.yaml#
  - not:
      required:
        - big-endian
        - little-endian
  - if:
      properties:
        compatible:
          contains:
            const: hynix,hy29lv320
    then:
      properties:
        bank-width:
          enum: [2, 4]

unevaluatedProperties: false

examples:
  - |
    flash@10000000 {
        compatible = "hynix,hy29lv320";
        reg = <0x10000000 0x400000>;
        bank-width = <2>;
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    flash@20000000 {
        compatible = "nec,upd29f032204al";
        reg = <0x20000000 0x400000>;
        bank-width = <2>;
        big-endian;
        label = "nor";
        reset-gpios = <&gpio 0 GPIO_ACTIVE_LOW>;
        wp-gpios = <&gpio 1 GPIO_ACTIVE_LOW>;
        rdy-gpios = <&gpio 2 GPIO_ACTIVE_HIGH>;
        acc-gpios = <&gpio 3 GPIO_ACTIVE_HIGH>;
        /* On Linux, boot with nor29.keep_locks=1 to stop fw_setenv from locking. */
        vid-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;

        partitions {
            compatible = "fixed-partitions";
            #address-cells = <1>;
            #size-cells = <1>;

            partition@0 {
                label = "boot";
                reg = <0x0 0x40000>;
                read-only;
            };

            partition@40000 {
                label = "data";
                reg = <0x40000 0x3c0000>;
            };
        };
    };
